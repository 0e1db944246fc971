"""The Django apps. From the top: dashboards and rules, runs, evaluations, registry, datasets."""
