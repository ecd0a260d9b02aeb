# Publishes the book, with the decks under slides/. Untried: it has never run on GitHub.
# Under Settings > Pages choose "GitHub Actions" as the source, then start it from the Actions tab.
name: Pages
on: workflow_dispatch
permissions:
  contents: read
jobs:
  publish:
    runs-on: ubuntu-latest
    permissions:
      contents: read
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - uses: actions/setup-node@v6 # The export fetches Python for the page with npm.
        with:
          node-version: "24"
      - run: pip install .
      - run: tspkit book site && tspkit slides site/slides
      # An export that could not fetch Python only warns. Such a book must not be published.
      - run: test -d site/python && test -d site/slides/python
      - uses: actions/upload-pages-artifact@v5
        with:
          path: site
      - id: deploy
        uses: actions/deploy-pages@v5
