"""The course as reveal.js decks."""
