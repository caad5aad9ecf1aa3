import sys

from fastkov._cli.main import main

sys.exit(main())
