import { Color } from "@cesium/core";
import {
  Credit,
  CustomHeightmapTerrainProvider,
  ImageryLayer,
  UrlTemplateImageryProvider,
  GeographicTilingScheme,
  buildModuleUrl,
  type Scene,
} from "@cesium/engine";
import { token } from "../ui/theme";

export interface BaseMap {
  url: string;
  credit: string;
}

const SAMPLES = 65;
const FLAT_FROM_LEVEL = 7;
const CONTINENTS_ABOVE_M = 150_000;

/** Lays the map on a level plane at a height, so that the ground can stand on it and be seen into. */
export function setFloor(scene: Scene, height: number, hasMap: boolean): void {
  const heights = new Float32Array(SAMPLES * SAMPLES).fill(height);
  const terrain = new CustomHeightmapTerrainProvider({
    width: SAMPLES,
    height: SAMPLES,
    callback: () => heights,
  });
  if (!hasMap) {
    // Bare, the plane needs only enough tiles to follow the Earth's curve.
    const usual = terrain.getLevelMaximumGeometricError.bind(terrain);
    terrain.getLevelMaximumGeometricError = (level) => (level < FLAT_FROM_LEVEL ? usual(level) : 0);
  }
  scene.terrainProvider = terrain;
  scene.requestRender();
}

/** Without a base map the globe is plain, but for the continents that come with Cesium when seen from afar. */
export function addMap(scene: Scene, baseMap: BaseMap | null): void {
  if (baseMap) {
    const credit = new Credit(baseMap.credit, true);
    const streets = new UrlTemplateImageryProvider({ url: baseMap.url, credit, maximumLevel: 19 });
    // A tile that does not come leaves the plain colour. Unheard, each would be logged.
    streets.errorEvent.addEventListener(() => undefined);
    scene.imageryLayers.add(new ImageryLayer(streets, { saturation: 0.35, alpha: 0.8 }));
    return;
  }
  const url = `${buildModuleUrl("Assets/Textures/NaturalEarthII")}/{z}/{x}/{reverseY}.jpg`;
  const provider = new UrlTemplateImageryProvider({
    url,
    tilingScheme: new GeographicTilingScheme(),
    maximumLevel: 2,
  });
  const continents = new ImageryLayer(provider, { show: false });
  scene.imageryLayers.add(continents);
  scene.preUpdate.addEventListener(() => {
    continents.show = scene.camera.positionCartographic.height > CONTINENTS_ABOVE_M;
  });
}

export function applyTheme(scene: Scene, isDark: boolean): void {
  scene.backgroundColor = Color.fromCssColorString(token("sky"));
  scene.globe.baseColor = Color.fromCssColorString(token("plain"));
  scene.imageryLayers.get(0).brightness = isDark ? 0.4 : 1;
  scene.requestRender();
}
