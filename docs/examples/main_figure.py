"""Draw the paper's Figure 3: the same fall in TFP hurts more after a boom."""

import plotly.graph_objects as go

from engine import table

diagnostic = table("nonlinearity")
rational = table("nonlinearity", theta=0)

figure = go.Figure()
figure.add_scatter(x=diagnostic["prior"], y=diagnostic["change"], name="Diagnostic")
figure.add_scatter(x=rational["prior"], y=rational["change"], name="Rational")
figure.update_layout(xaxis_title="Last year's shock, sd", yaxis_title="Change in investment, %")
figure.write_html("figure-3.html", config={"showSendToCloud": False})

print(f"After a boom, investment falls {-diagnostic['change'].iloc[-1]:.1f}%. See figure-3.html.")
