import { Color, Math as Angles, Rectangle } from "@cesium/core";
import {
  CustomHeightmapTerrainProvider,
  GeographicTilingScheme,
  ImageryLayer,
  ImageryProvider,
  SingleTileImageryProvider,
  UrlTemplateImageryProvider,
  buildModuleUrl,
  type Scene,
  type TileProviderError,
} from "@cesium/engine";
import { tileAddress, type BaseMap } from "../map/tiles";
import { token } from "../ui/theme";
import { heightAt, shadows, type Relief } from "./relief";
import type { Warp } from "./warp";

const SAMPLES = 65;
const FLAT_FROM_LEVEL = 7;
const MOST_RELIEF_LEVEL = 17;
const CONTINENTS_ABOVE_M = 150_000;

export function setColours(scene: Scene, hasRelief: boolean): void {
  scene.backgroundColor = Color.fromCssColorString(token("sky"));
  scene.globe.baseColor = Color.fromCssColorString(token(hasRelief ? "land" : "plain"));
  scene.requestRender();
}

/** `surface` is a relief, or the drawn height of a level plane. */
export function setSurface(
  scene: Scene,
  { anchor, exaggeration }: Warp,
  surface: Relief | number,
  hasMap: boolean,
): void {
  const isLevel = typeof surface === "number";
  const drawn = (longitude: number, latitude: number) =>
    isLevel
      ? surface
      : anchor.height + exaggeration * (heightAt(surface, longitude, latitude) - anchor.height);
  scene.terrainProvider = terrainOf(drawn, hasMap ? Infinity : isLevel ? FLAT_FROM_LEVEL : MOST_RELIEF_LEVEL);
  scene.requestRender();
}

/** Each of these returns the function that takes away what it has added. */
export function addMap(scene: Scene, map: BaseMap, isDark: boolean, onFault: () => void): () => void {
  const quiet = { saturation: 0.5, alpha: 0.85, brightness: isDark ? 0.5 : 1 };
  return addOverClear(scene, new ImageryLayer(tilesOf(map, onFault), map.bounds ? {} : quiet), 0);
}

export function addShadows(scene: Scene, relief: Relief): () => void {
  const { west, south, east, north } = relief;
  const rectangle = Rectangle.fromDegrees(west, south, east > 180 ? east - 360 : east, north);
  return addOverClear(scene, layerOf(shadows(relief), rectangle));
}

/** Those that come with Cesium, for a plain globe that is seen from afar. */
export function addContinents(scene: Scene): () => void {
  const url = `${buildModuleUrl("Assets/Textures/NaturalEarthII")}/{z}/{x}/{reverseY}.jpg`;
  const provider = new UrlTemplateImageryProvider({
    url,
    tilingScheme: new GeographicTilingScheme(),
    maximumLevel: 2,
  });
  const layer = new ImageryLayer(provider, { show: false });
  const unwatch = scene.preUpdate.addEventListener(() => {
    layer.show = scene.camera.positionCartographic.height > CONTINENTS_ABOVE_M;
  });
  const remove = added(scene, layer, 0);
  return () => void [unwatch(), remove()];
}

/** Cesium smears the edge of the lowest layer over all that it does not cover. */
function addOverClear(scene: Scene, layer: ImageryLayer, index?: number): () => void {
  const clear = layerOf(Object.assign(document.createElement("canvas"), { width: 1, height: 1 }));
  const removals = [added(scene, layer, index), added(scene, clear, 0)];
  return () => removals.forEach((remove) => remove());
}

function layerOf(canvas: HTMLCanvasElement, rectangle?: Rectangle): ImageryLayer {
  const size = { tileWidth: canvas.width, tileHeight: canvas.height };
  const provider = new SingleTileImageryProvider({ url: "canvas", rectangle, ...size });
  provider.requestImage = () => Promise.resolve(canvas);
  return new ImageryLayer(provider);
}

function added(scene: Scene, layer: ImageryLayer, index?: number): () => void {
  scene.imageryLayers.add(layer, index);
  scene.requestRender();
  return () => {
    scene.imageryLayers.remove(layer);
    scene.requestRender();
  };
}

/** Tiles beyond `finest` would show nothing more. */
function terrainOf(heightOf: (longitude: number, latitude: number) => number, finest: number) {
  const terrain: CustomHeightmapTerrainProvider = new CustomHeightmapTerrainProvider({
    width: SAMPLES,
    height: SAMPLES,
    callback(x, y, level) {
      const { west, north, width, height } = terrain.tilingScheme.tileXYToRectangle(x, y, level);
      return new Float32Array(SAMPLES * SAMPLES).map((_, index) =>
        heightOf(
          Angles.toDegrees(west + (width * (index % SAMPLES)) / (SAMPLES - 1)),
          Angles.toDegrees(north - (height * Math.floor(index / SAMPLES)) / (SAMPLES - 1)),
        ),
      );
    },
  });
  const usual = terrain.getLevelMaximumGeometricError.bind(terrain);
  terrain.getLevelMaximumGeometricError = (level) => (level < finest ? usual(level) : 0);
  return terrain;
}

function tilesOf(map: BaseMap, onFault: () => void): ImageryProvider {
  const rectangle = map.bounds && Rectangle.fromDegrees(...map.bounds);
  const provider = new UrlTemplateImageryProvider({ url: map.url, maximumLevel: map.maxZoom, rectangle });
  provider.requestImage = (x, y, level) =>
    ImageryProvider.loadImage(provider, tileAddress(map, level, x, y)) as ReturnType<
      typeof provider.requestImage
    >;
  provider.errorEvent.addEventListener((error: TileProviderError) => {
    error.retry = false;
    onFault();
  });
  return provider;
}
