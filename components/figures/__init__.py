"""Plotly figures as plain dictionaries. They only draw: the numbers come from `polar`."""
