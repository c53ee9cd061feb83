"""The public structures and their solutions, which join the layers below into one object each."""
