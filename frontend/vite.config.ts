import { cpSync } from "node:fs";
import { join } from "node:path";
import { defineConfig, type Plugin } from "vite";

const BASE = "/static/app/";
const OUT = join(import.meta.dirname, "../portal/web/static/app");
const CESIUM = join(import.meta.dirname, "node_modules/@cesium/engine/Build");
const INLINE_STYLES = [/const styleElem = document\.createElement\("style"\);[^}]*appendChild\(styleElem\);/, / style="vertical-align: -7px"/];

function cesium(): Plugin {
  return {
    name: "cesium",
    // The credits use inline styles, which the Content-Security-Policy forbids. scene.css styles them.
    transform(code, id) {
      if (!id.endsWith("/Scene/CreditDisplay.js")) return null;
      if (!INLINE_STYLES.every((each) => each.test(code))) this.error("Cesium's credits have changed. Update vite.config.ts.");
      return INLINE_STYLES.reduce((text, each) => text.replace(each, ""), code);
    },
    writeBundle() {
      for (const folder of ["Workers", "Assets", "ThirdParty"]) {
        cpSync(join(CESIUM, folder), join(OUT, "cesium", folder), { recursive: true });
      }
    },
  };
}

export default defineConfig({
  base: BASE,
  plugins: [cesium()],
  define: { CESIUM_BASE_URL: JSON.stringify(`${BASE}cesium/`) },
  logLevel: "warn",
  build: {
    outDir: OUT,
    emptyOutDir: true,
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 6000,
    // Libraries mark files "use client" for server-side React, which plays no part here.
    rolldownOptions: { onwarn: (warning, warn) => warning.code === "MODULE_LEVEL_DIRECTIVE" || warn(warning) },
  },
});
