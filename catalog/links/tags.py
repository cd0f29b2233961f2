"""Template tags, loaded as `links`."""

from django import template

register = template.Library()
