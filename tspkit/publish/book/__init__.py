"""The course as a web book, built by Sphinx with MyST-NB and sphinx-book-theme."""
