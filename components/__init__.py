"""Controls, figure builders, the theme, links and downloads. Internal."""
