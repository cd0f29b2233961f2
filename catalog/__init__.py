"""Marcdesk: a cataloguing editor for MARC 21, UNIMARC and KORMARC."""
