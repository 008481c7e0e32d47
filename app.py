import pages

pages.main()
