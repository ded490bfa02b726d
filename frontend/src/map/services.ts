import WMSCapabilities from "ol/format/WMSCapabilities";
import WMTSCapabilities from "ol/format/WMTSCapabilities";
import { WORLD_M } from "./tiles";

/** One layer of a service, as the address of its tiles. */
export interface Offer {
  name: string;
  url: string;
  levels?: string[];
  max_zoom?: number;
}

interface WmsLayer {
  Name?: string;
  Title?: string;
  CRS?: string[];
  SRS?: string[];
  Layer?: WmsLayer[];
}

interface Matrix {
  Identifier: string;
  ScaleDenominator: number;
  TopLeftCorner: number[];
  TileWidth: number;
}

interface WmtsLayer {
  Identifier: string;
  Title?: string;
  Format: string[];
  Style?: { Identifier: string; isDefault: boolean }[];
  Dimension?: { Identifier: string; Default: string }[];
  TileMatrixSetLink: { TileMatrixSet: string }[];
  ResourceURL?: { resourceType: string; template: string }[];
}

interface WmtsContents {
  Layer?: WmtsLayer[];
  TileMatrixSet?: { Identifier: string; SupportedCRS: string; TileMatrix: Matrix[] }[];
}

const MERCATOR = /(3857|900913|3785|102100)$/;
// The pixel that the standard measures scales by.
const PIXEL_M = 0.00028;
const OURS =
  /^(service|request|version|layers?|styles?|[cs]rs|bbox|width|height|format|transparent|tile.*)$/i;

/** An address with other values for the standard's own parameters. Keys and the like stay. */
function asking(address: string, values: Record<string, string>): string {
  const url = new URL(address);
  for (const name of [...url.searchParams.keys()]) if (OURS.test(name)) url.searchParams.delete(name);
  for (const [name, value] of Object.entries(values)) url.searchParams.set(name, value);
  return url.href.replace(/%7B(z|x|y|bbox)%7D/g, "{$1}");
}

/** Asks a service what it has. The message of what it throws is for the user. */
export async function offersOf(kind: "wms" | "wmts", address: string): Promise<Offer[]> {
  const service = kind.toUpperCase();
  if (!/^https?:\/\//i.test(address) || !URL.canParse(address)) {
    throw new Error("Give a whole address that starts with https://.");
  }
  const isFile = /\.xml$/i.test(new URL(address).pathname);
  const asked = isFile ? address : asking(address, { SERVICE: service, REQUEST: "GetCapabilities" });
  const response = await fetch(asked, { credentials: "omit" }).catch(() => {
    throw new Error("It does not answer, or does not let other sites use it (CORS). Check the address.");
  });
  if (!response.ok) throw new Error(`It answers with status ${response.status}. Check the address.`);
  const text = await response.text();
  if (!(kind === "wms" ? /<(WMS|WMT_MS)_Capabilities/ : /<(\w+:)?Capabilities/).test(text)) {
    throw new Error(`This is no ${service} service. Check the address and its kind.`);
  }
  const offers = (kind === "wms" ? ofWms : ofWmts)(text, address);
  if (!offers.length) throw new Error("It has no layer in Web Mercator (EPSG:3857).");
  return offers;
}

function ofWms(text: string, address: string): Offer[] {
  const { version = "1.3.0", Capability } = new WMSCapabilities().read(text) ?? {};
  const formats: string[] = Capability?.Request?.GetMap?.Format ?? [];
  const FORMAT = ["image/png", "image/jpeg"].find((each) => formats.includes(each)) ?? "image/png";
  const square = { SERVICE: "WMS", REQUEST: "GetMap", VERSION: version, WIDTH: "256", HEIGHT: "256" };

  function within({ Name, Title, CRS = [], SRS = [], Layer = [] }: WmsLayer, above: string[]): Offer[] {
    const systems = [...above, ...CRS, ...SRS.flatMap((each) => each.split(" "))];
    const system = systems.find((each) => MERCATOR.test(each));
    const inner = Layer.flatMap((each) => within(each, systems));
    if (!Name || !system) return inner;
    const own = { LAYERS: Name, STYLES: "", FORMAT, [version < "1.3" ? "SRS" : "CRS"]: system };
    return [{ name: Title || Name, url: asking(address, { ...square, ...own, BBOX: "{bbox}" }) }, ...inner];
  }
  return Capability?.Layer ? within(Capability.Layer, []) : [];
}

function ofWmts(text: string, address: string): Offer[] {
  const contents: WmtsContents = new WMTSCapabilities().read(text)?.Contents ?? {};
  return (contents.Layer ?? []).flatMap((layer) => {
    const linked = layer.TileMatrixSetLink.map((each) => each.TileMatrixSet);
    const set = contents.TileMatrixSet?.find(
      (each) =>
        linked.includes(each.Identifier) &&
        MERCATOR.test(each.SupportedCRS) &&
        levelsOf(each.TileMatrix).length,
    );
    if (!set) return [];
    const levels = levelsOf(set.TileMatrix);
    const values: Record<string, string> = {
      ...Object.fromEntries(
        layer.Dimension?.map((each) => [each.Identifier.toUpperCase(), each.Default]) ?? [],
      ),
      LAYER: layer.Identifier,
      STYLE: (layer.Style?.find((each) => each.isDefault) ?? layer.Style?.[0])?.Identifier ?? "",
      TILEMATRIXSET: set.Identifier,
      TILEMATRIX: "{z}",
      TILEROW: "{y}",
      TILECOL: "{x}",
    };
    const template = layer.ResourceURL?.find((each) => each.resourceType === "tile")?.template;
    const url =
      template?.replace(/\{(\w+)\}/g, (_, name: string) =>
        (values[name.toUpperCase()] ?? "").replaceAll(" ", "%20"),
      ) ??
      asking(address, {
        SERVICE: "WMTS",
        REQUEST: "GetTile",
        VERSION: "1.0.0",
        FORMAT: layer.Format[0] ?? "",
        ...values,
      });
    return { name: layer.Title || layer.Identifier, url, levels, max_zoom: levels.length - 1 };
  });
}

/** The names of a set's matrices by zoom, or none if they are not the usual pyramid. */
function levelsOf(matrices: Matrix[]): string[] {
  const named: string[] = [];
  for (const { Identifier, ScaleDenominator, TopLeftCorner, TileWidth } of matrices) {
    const zoom = Math.log2(WORLD_M / (ScaleDenominator * PIXEL_M * TileWidth));
    const isAtCorner = TopLeftCorner.every((each) => Math.abs(Math.abs(each) - WORLD_M / 2) < 1);
    if (!isAtCorner || Math.abs(zoom - Math.round(zoom)) > 0.01) return [];
    if (zoom < 24.5) named[Math.round(zoom)] = Identifier;
  }
  return Array.from(named, (name, zoom) => name ?? String(zoom));
}
