"""``python -m reliability_lessons`` is the ``reliability-lessons`` command."""

from reliability_lessons.cli import main

if __name__ == "__main__":
    main()
