"""The yardstick: one input, one Plotly chart, and a figure that follows the input."""

import plotly.graph_objects as go
import streamlit as st

st.title("Bare")
value = float(st.text_input("Value", "1"))
st.html(f'<div data-figure="Value"><div class="value">{value}</div></div>')
st.plotly_chart(go.Figure(go.Bar(x=["a", "b", "c"], y=[value, 2 * value, 3])), key="chart")
