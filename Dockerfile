FROM python:3.11-slim

WORKDIR /src
COPY requirements.txt ./
RUN pip install --no-cache-dir -r requirements.txt "psycopg[binary]"
COPY pyproject.toml README.md app.py ./
COPY .streamlit .streamlit
COPY packaging packaging
COPY engine engine
COPY pages pages
RUN pip install --no-cache-dir --no-deps . && useradd --create-home --uid 10001 earthwork

USER earthwork
WORKDIR /home/earthwork
# Set STREAMLIT_SERVER_BASE_URL_PATH to serve under a sub-path. The health check follows it.
ENV STREAMLIT_SERVER_HEADLESS=true STREAMLIT_SERVER_BASE_URL_PATH=""
EXPOSE 8501
HEALTHCHECK --interval=30s --timeout=5s --start-period=30s CMD ["python", "-c", \
    "import os, posixpath, urllib.request; urllib.request.urlopen(posixpath.join('http://127.0.0.1:8501', os.environ['STREAMLIT_SERVER_BASE_URL_PATH'].strip('/'), '_stcore/health'), timeout=4)"]
CMD ["earthwork", "--address", "0.0.0.0", "--port", "8501"]
