# For conda users: `conda env create -f environment.yml` in this folder. pip installs everything but Python.
name: reliability-lessons
channels:
  - conda-forge
dependencies:
  - python>=3.11,<3.15  # constraints.txt has ready-built packages for these
  - pip
  - pip:
      - -c constraints.txt
      - .
