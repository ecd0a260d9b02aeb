"""Readers' own copies of lesson 09 import the Challenge from here."""

from tspkit import views

Challenge = views.Challenge
