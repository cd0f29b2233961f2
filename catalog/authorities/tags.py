"""Template tags, loaded as `authorities`."""

from django import template

register = template.Library()
