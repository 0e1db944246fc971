"""The works that a project cites: its groups, its matches to catalogues, and its report."""
