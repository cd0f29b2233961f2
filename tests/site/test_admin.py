from pytest_django.asserts import assertNotContains

from catalog.models import User


def change(client, user, **values):
    address = f"/admin/catalog/user/{user.pk}/change/"
    assert client.post(address, {"username": user.username, **values}).status_code == 302
    user.refresh_from_db()
    return user.is_active, user.is_superuser, user.is_staff


def test_an_administrator_promotes_and_retires_others(admin_client, user):
    assert change(admin_client, user, is_active="on", is_superuser="on") == (True, True, True)
    assert change(admin_client, user) == (False, False, False)


def test_administrators_cannot_retire_or_demote_themselves(admin_client, admin_user):
    assert change(admin_client, admin_user) == (True, True, True)


def test_an_account_cannot_be_deleted(admin_client, user):
    response = admin_client.post(f"/admin/catalog/user/{user.pk}/delete/", {"post": "yes"})
    assert (response.status_code, User.objects.count()) == (403, 2)


def test_a_cataloguer_cannot_manage_accounts(desk):
    assert desk.get("/admin/catalog/user/").url.startswith("/admin/login/")


def test_a_password_is_reset_in_the_administrators_language(admin_client, user):
    user.set_password("the old one")
    user.save()
    address = f"/admin/catalog/user/{user.pk}/password/"
    assertNotContains(admin_client.get(address, headers={"accept-language": "uk"}), "If disabled")
    admin_client.post(address, {"password1": "нова довга фраза", "password2": "нова довга фраза"})
    assert User.objects.get(pk=user.pk).check_password("нова довга фраза")
