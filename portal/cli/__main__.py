from portal.cli.app import main

main()
