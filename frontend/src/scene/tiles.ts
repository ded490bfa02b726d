import { Cartesian3, Color, Matrix4 } from "@cesium/core";
import {
  Cesium3DTileColorBlendMode,
  Cesium3DTileset,
  Cesium3DTileStyle,
  CustomShader,
  LightingModel,
  UniformType,
  type Cesium3DTileFeature,
} from "@cesium/engine";
import { token } from "../ui/theme";
import { limitsOf } from "./cuts";
import { featureOf, type Feature } from "./picking";
import type { Cut } from "./positions";

/** How one feature is drawn. With an opacity of 0, it is not. */
export interface Paint {
  opacity?: number;
  isSelected?: boolean;
  /** Mixed into its own, as the highlight is. */
  tint?: string;
  /** In place of its own. It counts only in a layer that is recoloured. */
  colour?: string;
}

export type Look = (feature: Feature) => Paint;

export const HIGHLIGHT_SHARE = 0.55;
const OPEN = 1e9;

// A lamp over the viewer's left shoulder and an even sky. Unlike the sun, they leave no side dark,
// and they keep a stratum close to the colour of its legend.
const SHADING = `
void fragmentMain(FragmentInput fsInput, inout czm_modelMaterial material) {
  vec3 inBox = (u_eyeToBox * vec4(fsInput.attributes.positionEC, 1.0)).xyz;
  if (any(lessThan(inBox, u_low)) || any(greaterThan(inBox, u_high))) discard;
  vec3 normal = normalize(material.normalEC);
  vec3 up = czm_viewRotation * normalize(czm_viewerPositionWC);
  float lamp = max(dot(normal, normalize(vec3(-0.62, 0.38, 0.68))), 0.0);
  if (u_isRecoloured) material.diffuse = vec3(0.85);
  material.diffuse *= 0.36 + 0.74 * lamp + 0.18 * dot(normal, up);
}`;

/** The caller destroys the tileset, and then its shader. */
export async function loadTileset(url: string): Promise<Cesium3DTileset> {
  const tileset = await Cesium3DTileset.fromUrl(url, { environmentMapOptions: { enabled: false } });
  tileset.customShader = new CustomShader({
    lightingModel: LightingModel.UNLIT,
    fragmentShaderText: SHADING,
    uniforms: {
      u_eyeToBox: { type: UniformType.MAT4, value: Matrix4.IDENTITY.clone() },
      u_low: { type: UniformType.VEC3, value: new Cartesian3(-OPEN, -OPEN, -OPEN) },
      u_high: { type: UniformType.VEC3, value: new Cartesian3(OPEN, OPEN, OPEN) },
      u_isRecoloured: { type: UniformType.BOOL, value: false },
    },
  });
  tileset.colorBlendAmount = HIGHLIGHT_SHARE;
  return tileset;
}

export function setLimits({ customShader }: Cesium3DTileset, cut: Cut | null): void {
  const limits = cut && limitsOf(cut);
  const corner = (values: (number | null)[] | undefined, open: number) =>
    Cartesian3.fromArray([0, 1, 2].map((axis) => values?.[axis] ?? open));
  customShader?.setUniform("u_low", corner(limits?.low, -OPEN));
  customShader?.setUniform("u_high", corner(limits?.high, OPEN));
}

export function opacityOf({ opacity = 1, isSelected }: Paint): number {
  return opacity && isSelected ? Math.max(opacity, 0.6) : opacity;
}

/** Functions, not expressions, so that no name from a file is ever parsed. */
export function setLook(tileset: Cesium3DTileset, look: Look, isRecoloured: boolean): void {
  const [highlight, parsed] = [token("highlight"), new Map<string, Color>()];
  function evaluateColor(feature: Cesium3DTileFeature, result: Color): Color {
    const paint = look(featureOf(feature));
    const text = paint.isSelected ? highlight : paint.tint || (isRecoloured && paint.colour) || "white";
    if (!parsed.has(text)) parsed.set(text, Color.fromCssColorString(text));
    return Color.fromAlpha(parsed.get(text) as Color, opacityOf(paint), result);
  }
  const evaluate = (feature: Cesium3DTileFeature) => look(featureOf(feature)).opacity !== 0;
  tileset.style = Object.assign(new Cesium3DTileStyle(), { show: { evaluate }, color: { evaluateColor } });
  tileset.colorBlendMode = Cesium3DTileColorBlendMode[isRecoloured ? "HIGHLIGHT" : "MIX"];
  tileset.customShader?.setUniform("u_isRecoloured", isRecoloured);
}
