# For conda and Binder. A test keeps this in step with pyproject.toml.
name: tspkit
channels:
  - conda-forge
dependencies:
  - python=3.12 # Binder does not read >= here.
  - anywidget>=0.9.18
  - docutils>=0.20
  - ipython>=8.12
  - ipywidgets>=8.1
  - jupyterlab>=4.2
  - matplotlib>=3.9
  - myst-nb>=1.3
  - nbconvert>=7.16.6
  - nbformat>=5.10
  - nbval>=0.11
  - networkx>=3.3
  - numpy>=2.1
  - pillow>=10.4
  - platformdirs>=4
  - pygments>=2.17
  - scipy>=1.13
  - sphinx>=7.4
  - sphinx-book-theme>=1.1.4
  - traitlets>=5.14
  - pip
  - pip:
      - django-static-mathjax>=3.2.2,<4
      - highspy>=1.11
      - jupyterlab-slideshow>=0.3.4
      - python-calamine>=0.11
      - resvg-py>=0.5
      - sphinx-revealjs>=3.2,<4
      - -e .
