"""Starts the native command that lies beside this file."""

import os
import sys


def main() -> None:
    command = os.path.join(os.path.dirname(os.path.abspath(__file__)), "mipkit")
    os.execv(command, [command, *sys.argv[1:]])


if __name__ == "__main__":
    main()
