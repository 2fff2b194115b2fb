"""Change one rule of the model: lenders recover less from a firm that is deeper in debt."""

import numpy as np
import plotly.graph_objects as go

from engine import Economics, table


class FireSales(Economics):
    def recovery(self, k: np.ndarray, b: np.ndarray) -> np.ndarray:
        """The usual recovery, marked down by a factor that falls with leverage."""
        leverage = b / np.where(k > 0, k, 1)
        return super().recovery(k, b) * np.exp(-2 * leverage)


# At the estimates lenders recover so little that there is not much to lose, so raise γ.
figure = go.Figure()
for name, economics in (("In the baseline", Economics), ("With fire sales", FireSales)):
    curve = table("nonlinearity", economics=economics, gamma=0.6)
    figure.add_scatter(x=curve["prior"], y=curve["change"], name=name)
    print(f"{name}, investment falls {-curve['change'].iloc[-1]:.1f}% after a boom.")

figure.update_layout(xaxis_title="Last year's shock, sd", yaxis_title="Change in investment, %")
figure.write_html("fire-sales.html", config={"showSendToCloud": False})
