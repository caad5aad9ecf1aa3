from fastkov._cli.main import console

console()
