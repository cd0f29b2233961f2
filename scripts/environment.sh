# Sourced by the other scripts, which set ROOT. `prepare FILE` makes .venv from that pin list.

prepare() {
    for python in python3 python3.14 python3.13 python3.12 python3.11 python; do
        if "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            "$python" "$ROOT/scripts/environment.py" "$1"
            return
        fi
    done
    case "${MARCDESK_LANGUAGE:-${LANGUAGE:-${LC_ALL:-${LC_MESSAGES:-${LANG:-}}}}}" in
        vi*) echo "Marcdesk cần Python 3.11 trở lên, nhưng không tìm thấy trên máy này." ;;
        uk*) echo "Для Marcdesk потрібен Python 3.11 або новіший, але його не знайдено." ;;
        ko*) echo "Marcdesk에는 Python 3.11 이상이 필요하지만 찾을 수 없습니다." ;;
        *) echo "Marcdesk needs Python 3.11 or later, and none was found." ;;
    esac >&2
    exit 2
}
