import type { PerspectiveFrustum } from "@cesium/core";
import {
  CameraEventType,
  Cesium3DTileset,
  CesiumWidget,
  Credit,
  CreditDisplay,
  KeyboardEventModifier,
  type Scene,
} from "@cesium/engine";
import { FIELD_OF_VIEW } from "./camera";

const SMOOTH_SAMPLES = 4;

/** The caller destroys the widget. */
export function createWidget(container: HTMLElement): CesiumWidget {
  CreditDisplay.cesiumCredit = new Credit("CesiumJS");
  const widget = new CesiumWidget(container, {
    baseLayer: false,
    // The page shows the credits, for the flat map too.
    creditContainer: document.createElement("div"),
    creditViewport: document.createElement("div"),
    skyBox: false,
    skyAtmosphere: false,
    scene3DOnly: true,
    requestRenderMode: true,
    maximumRenderTimeChange: Infinity,
    showRenderLoopErrors: false,
    useBrowserRecommendedResolution: false,
    msaaSamples: SMOOTH_SAMPLES,
  });
  const { scene } = widget;
  Object.assign(scene.canvas, {
    tabIndex: 0,
    role: "application",
    ariaLabel: "The arrow keys move the view",
  });
  scene.fog.enabled = false;
  scene.globe.showGroundAtmosphere = false;
  // Or the ellipsoid would hide a site that lies below it.
  scene.globe.depthTestAgainstTerrain = true;
  scene.globe.preloadAncestors = false;
  (scene.camera.frustum as PerspectiveFrustum).fov = FIELD_OF_VIEW;
  const controls = scene.screenSpaceCameraController;
  controls.zoomEventTypes = [CameraEventType.WHEEL, CameraEventType.PINCH];
  controls.tiltEventTypes = [
    CameraEventType.RIGHT_DRAG,
    CameraEventType.MIDDLE_DRAG,
    CameraEventType.PINCH,
    { eventType: CameraEventType.LEFT_DRAG, modifier: KeyboardEventModifier.CTRL },
  ];
  if (drawsInSoftware(scene.canvas)) smoothOnlyAtRest(scene);
  return widget;
}

function drawsInSoftware(canvas: HTMLCanvasElement): boolean {
  const gl = canvas.getContext("webgl2");
  const info = gl?.getExtension("WEBGL_debug_renderer_info");
  return (
    Boolean(info) &&
    /swiftshader|llvmpipe|basic render/i.test(gl?.getParameter(info?.UNMASKED_RENDERER_WEBGL ?? 0))
  );
}

/** Without a graphics card, as on a remote desktop, smooth edges take most of a frame's time. */
function smoothOnlyAtRest(scene: Scene): void {
  let isMoving = true;
  scene.camera.moveStart.addEventListener(() => (isMoving = true));
  scene.camera.moveEnd.addEventListener(() => (isMoving = false));
  scene.postUpdate.addEventListener(() => {
    const samples = isMoving || isLoading(scene) ? 1 : SMOOTH_SAMPLES;
    if (samples === scene.msaaSamples) return;
    scene.msaaSamples = samples;
    scene.requestRender();
  });
}

function isLoading({ globe, primitives }: Scene): boolean {
  const all = Array.from({ length: primitives.length }, (_, index): unknown => primitives.get(index));
  return (
    !globe.tilesLoaded ||
    all.some((each) => each instanceof Cesium3DTileset && each.show && !each.tilesLoaded)
  );
}
