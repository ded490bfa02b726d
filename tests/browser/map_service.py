"""A map service on a loopback port, whose every tile is green."""

import io
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from PIL import Image

WMS = """<WMS_Capabilities version="1.3.0" xmlns="http://www.opengis.net/wms"><Capability>
<Request><GetMap><Format>image/jpeg</Format></GetMap></Request>
<Layer><Title>All</Title><CRS>EPSG:27700</CRS>
  <Layer><Name>grid</Name><Title>Only on the grid</Title></Layer>
  <Layer><CRS>EPSG:3857</CRS><Layer><Name>a:drift</Name><Title>Drift</Title></Layer></Layer>
</Layer></Capability></WMS_Capabilities>"""
_MATRICES = "".join(
    f"<TileMatrix><ows:Identifier>L{zoom:02}</ows:Identifier>"
    f"<ScaleDenominator>{559082264.0287178 / 2**zoom}</ScaleDenominator>"
    "<TopLeftCorner>-20037508.34 20037508.34</TopLeftCorner>"
    "<TileWidth>256</TileWidth><TileHeight>256</TileHeight></TileMatrix>"
    for zoom in range(6)
)
WMTS = f"""<Capabilities version="1.0.0" xmlns="http://www.opengis.net/wmts/1.0"
xmlns:ows="http://www.opengis.net/ows/1.1"><Contents>
<Layer><ows:Title>Survey</ows:Title><ows:Identifier>survey</ows:Identifier>
  <Style isDefault="true"><ows:Identifier>plain</ows:Identifier></Style><Format>image/png</Format>
  <TileMatrixSetLink><TileMatrixSet>web</TileMatrixSet></TileMatrixSetLink>
  <ResourceURL format="image/png" resourceType="tile"
    template="HOST/{{Style}}/{{TileMatrixSet}}/{{TileMatrix}}/{{TileRow}}/{{TileCol}}.png"/></Layer>
<TileMatrixSet><ows:Identifier>web</ows:Identifier>
  <ows:SupportedCRS>urn:ogc:def:crs:EPSG::3857</ows:SupportedCRS>{_MATRICES}</TileMatrixSet>
</Contents></Capabilities>"""


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path)
        Image.new("RGB", (256, 256), "#00c000").save(tile := io.BytesIO(), "png")
        about = (WMTS if "WMTS" in self.path else WMS).replace("HOST", self.server.url)
        self.send_response(200)
        self.send_header("Access-Control-Allow-Origin", "*")
        self.end_headers()
        self.wfile.write(about.encode() if "Capabilities" in self.path else tile.getvalue())

    def log_message(self, *words):
        pass


@contextmanager
def map_service():
    with ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as service:
        service.url, service.asked = f"http://127.0.0.1:{service.server_port}", []
        threading.Thread(target=service.serve_forever, daemon=True).start()
        try:
            yield service
        finally:
            service.shutdown()
