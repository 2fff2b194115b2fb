"""Three other papers' economies, each with a bias of its own."""
