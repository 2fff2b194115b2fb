"""Whom to credit for the US series, and how recent they are."""

from engine.data.us import ACCOUNTS_CREDIT, SPREAD_VINTAGE, annual


def vintages() -> str:
    return (
        "The spread is that of Gilchrist and Zakrajšek (2012), in an update by the Federal Reserve "
        f"Board that ends in {SPREAD_VINTAGE}. Real GDP and real business investment are from the "
        f"{ACCOUNTS_CREDIT}, and end in {annual().years[-1]}. Both were read from public copies, "
        "whose dates of release are not known. Both are revised, so later releases may differ."
    )
