"""What to say of each problem that validation finds. The place is said before the sentence."""

from django.utils.translation import gettext_noop as _

ADVICE = {
    # Structure
    "malformed_tag": _("This is not a tag. Move the content to a field with a three-digit tag."),
    "missing_indicator": _("The indicator is missing. Give it a value, or a blank."),
    "malformed_indicator": _(
        "“%(value)s” cannot be an indicator. Use a digit, a Latin letter or a blank."
    ),
    "malformed_code": _(
        "“%(value)s” cannot be a subfield code. "
        "Use a digit, or a Latin letter and not a Cyrillic one."
    ),
    "loose_text": _("There is text outside any subfield. Move it into one, or remove it."),
    "empty_field": _("The field is empty. Fill it in, or remove it."),
    "empty_subfield": _("The subfield is empty. Fill it in, or remove it."),
    "bad_embedded_field": _(
        "“%(value)s” does not begin an embedded field. Give a tag and two indicators, "
        "with the subfields after it, or a control field’s tag and data."
    ),
    "subfields_after_control": _(
        "Subfields follow the embedded control field %(embedded)s, which has none. "
        "Put a $1 with their field’s tag and indicators before them."
    ),
    # Fields and subfields
    "unknown_field": _(
        "The format has no such field. Check the tag; for local data, use a tag with a 9 in it."
    ),
    "unknown_subfield": _(
        "The field has no such subfield. Check the code; for local data, use $9."
    ),
    "obsolete_field": _("The field is obsolete. Move its content to a current field."),
    "obsolete_subfield": _("The subfield is obsolete. Move its content to a current one."),
    "repeated_field": _("The field may stand only once in a record. Merge the two, or remove one."),
    "repeated_subfield": _(
        "The subfield may stand only once in a field. Merge the two, or check the code."
    ),
    "missing_field": _("This field is required. Add it and fill it in."),
    "missing_subfield": _("This subfield is required. Add it and fill it in."),
    "missing_title": _("The record has no title. Give one in $a."),
    "missing_heading": _(
        "The record has no heading. Add the name, title or term that it is about."
    ),
    "second_main_entry": _(
        "A record has only one main heading, and this one has field %(first)s already. "
        "Move the other to a field for additional headings."
    ),
    # Indicators
    "invalid_indicator": _("“%(value)s” is not defined here. Choose one of: %(allowed)s."),
    "undefined_indicator": _("This indicator is not used, but holds “%(value)s”. Make it blank."),
    "obsolete_indicator": _("The value “%(value)s” is obsolete. Choose one of: %(allowed)s."),
    # Coded data
    "wrong_length": _(
        "The length is %(length)s and must be %(expected)s. "
        "Look for blanks that were lost or added."
    ),
    "invalid_code": _("“%(value)s” is not defined here. Choose one of: %(allowed)s."),
    "obsolete_code": _("The value “%(value)s” is obsolete. Choose one of: %(allowed)s."),
    "blank_code": _("No code is given. Choose one of %(allowed)s, or | to leave it uncoded."),
    "printed_blank": _("The sign “%(value)s” is stored where a blank is meant. Make it blank."),
    "unknown_language": _(
        "“%(value)s” is not in the list of language codes, such as vie, ukr, kor. Choose from it."
    ),
    "joined_languages": _("“%(value)s” joins several language codes. Give each its own subfield."),
    "unknown_country": _("“%(value)s” is not a country code of this format. Choose from its list."),
    "unknown_relator": _("“%(value)s” is not a relator code. Choose from the list."),
    "obsolete_list_code": _(
        "The code “%(value)s” is obsolete. Choose its successor from the list."
    ),
    # Numbers and dates
    "isbn_check_digit": _(
        "The check digit of ISBN “%(value)s” does not fit. Compare it with the item."
    ),
    "issn_check_digit": _(
        "The check digit of ISSN “%(value)s” does not fit. Compare it with the item."
    ),
    "malformed_isbn": _(
        "“%(value)s” is not an ISBN, which has 10 digits, or 13 that begin with 978 or 979. "
        "Compare it with the item."
    ),
    "malformed_issn": _(
        "“%(value)s” is not an ISSN, which looks like 1234-5679. Compare it with the item."
    ),
    "untidy_number": _(
        "Write it as %(number)s, first in the subfield and set off by a space. An X is Latin."
    ),
    "bad_year": _(
        "“%(value)s” is not a year. Give four digits, with u (in UNIMARC a blank) for any unknown."
    ),
    "missing_year": _("The type of date “%(kind)s” calls for a year here. Give it."),
    "ended_early": _(
        "The type of date “%(kind)s” means still published. Give 9999, or another type."
    ),
    "years_reversed": _("The years run backwards, from %(first)s to %(second)s. Check both."),
    "bad_yymmdd": _(
        "“%(value)s” is not a date. Give the year, month and day in six digits, as in 240131."
    ),
    "bad_yyyymmdd": _(
        "“%(value)s” is not a date. Give the year, month and day in eight digits, as in 20240131."
    ),
    "bad_timestamp": _(
        "“%(value)s” is not a date and time like %(example)s. Saving a change renews it."
    ),
    # Filing
    "nonfiling_article": _(
        "The title begins with the article “%(article)s”. Set the indicator to %(count)s."
    ),
    "nonfiling_count": _(
        "Filing would skip “%(skipped)s”, which is not a whole article. "
        "Count only an initial article and the space after it, or give 0."
    ),
    "no_parentheses": _(
        "The indicator skips words in parentheses, but the title does not begin with any. Give 0."
    ),
    "unpaired_nonsort_mark": _(
        "A mark that begins or ends nonfiling text has no partner. Retype the subfield."
    ),
    # Fields in another script
    "missing_link": _("Add a $6 that names the linked field, such as 245-01, or 245-00 if none."),
    "malformed_link": _(
        "“%(value)s” is not a link. Write it like 880-01 in a regular field, and like 245-01 "
        "in field 880."
    ),
    "unpaired_link": _(
        "No field %(partner)s links back to this one. Give the partner $6 %(link)s, "
        "or correct this link."
    ),
    "shared_link": _("Another pair has the number %(number)s too. Give each pair its own."),
    # Authorities
    "stale_link": _(
        "The heading was changed, but this is still the link to “%(heading)s”."
        " Remove the link, or choose a heading from the list."
    ),
    # Characters
    "mixed_scripts": _(
        "“%(word)s” mixes Cyrillic letters with Latin ones (%(latin)s). Retype it in one alphabet."
    ),
    "eth_for_d": _("The Icelandic letter Ð or ð stands for the Vietnamese Đ or đ. Replace it."),
    "control_character": _(
        "The text holds a control character or an unreadable one (%(number)s). Retype that part."
    ),
}

# Follows the sentence for an invalid number, where the field has a subfield for such.
IF_PRINTED_SO = _("If it is printed so, it belongs in $%(cancelled)s.")
