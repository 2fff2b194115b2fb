"""From a model to its equilibrium and its distribution of firms, on either grid."""
