import { Color } from "@cesium/core";
import {
  Cesium3DTileColorBlendMode,
  Cesium3DTileset,
  Cesium3DTileStyle,
  CustomShader,
  LightingModel,
  type Cesium3DTileFeature,
} from "@cesium/engine";
import { token } from "../ui/theme";
import { featureOf, type Feature } from "./picking";

export interface Look {
  opacity: number;
  isShown(feature: Feature): boolean;
  isSelected(feature: Feature): boolean;
}

// A lamp over the viewer's left shoulder and an even sky. Unlike the sun, they leave no side dark,
// and they keep a stratum close to the colour of its legend.
const SHADING = `
void fragmentMain(FragmentInput fsInput, inout czm_modelMaterial material) {
  vec3 normal = normalize(material.normalEC);
  vec3 up = czm_viewRotation * normalize(czm_viewerPositionWC);
  float lamp = max(dot(normal, normalize(vec3(-0.62, 0.38, 0.68))), 0.0);
  material.diffuse *= 0.36 + 0.74 * lamp + 0.18 * dot(normal, up);
}`;

/** The caller destroys the tileset, and then its shader. */
export async function loadTileset(url: string): Promise<Cesium3DTileset> {
  const tileset = await Cesium3DTileset.fromUrl(url, { environmentMapOptions: { enabled: false } });
  tileset.customShader = new CustomShader({
    lightingModel: LightingModel.UNLIT,
    fragmentShaderText: SHADING,
  });
  tileset.colorBlendMode = Cesium3DTileColorBlendMode.MIX;
  tileset.colorBlendAmount = 0.55;
  return tileset;
}

/** Functions, not expressions, so that no name from a file is ever parsed. */
export function styleFor(look: Look): Cesium3DTileStyle {
  const plain = Color.WHITE.withAlpha(look.opacity);
  const marked = Color.fromCssColorString(token("highlight")).withAlpha(Math.max(look.opacity, 0.6));
  const style = new Cesium3DTileStyle();
  Object.assign(style, {
    show: { evaluate: (feature: Cesium3DTileFeature) => look.isShown(featureOf(feature)) },
    color: {
      evaluateColor: (feature: Cesium3DTileFeature, result: Color) =>
        Color.clone(look.isSelected(featureOf(feature)) ? marked : plain, result),
    },
  });
  return style;
}
