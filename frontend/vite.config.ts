import { createHash } from "node:crypto";
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";
import { defineConfig, type Plugin } from "vite";

const BASE = "/static/app/";
const OUT = join(import.meta.dirname, "../portal/web/static/app");
const CESIUM = join(import.meta.dirname, "node_modules/@cesium/engine/Build");

// Cesium's two inline styles, which the Content-Security-Policy forbids. scene.css styles the credits.
const PATCHES: Record<string, [RegExp, string]> = {
  "CreditDisplay.js": [/const styleElem = [^}]*appendChild\(styleElem\);/, ""],
  "FeatureDetection.js": [/canvas\.setAttribute\(\s*"style",([^)]*),\s*\)/, "canvas.style.cssText = $1"],
};

function cesium(): Plugin {
  return {
    name: "cesium",
    transform(code, id) {
      const patch = id.includes("@cesium/engine") && PATCHES[basename(id)];
      if (!patch) return null;
      if (!patch[0].test(code)) this.error(`${basename(id)} has changed. Update vite.config.ts.`);
      return code.replace(...patch);
    },
    writeBundle() {
      for (const folder of ["Workers", "Assets", "ThirdParty"]) {
        cpSync(join(CESIUM, folder), join(OUT, "cesium", folder), { recursive: true });
      }
    },
  };
}

/** Writes the field app's service worker, with the list of all that the app loads. */
function fieldWorker(): Plugin {
  return {
    name: "field-worker",
    writeBundle() {
      const page = readFileSync(join(OUT, "field.html"), "utf8");
      const files = [...page.matchAll(/(?:src|href)="([^"]+)"/g)].map(([, address]) => address);
      const version = createHash("sha256").update(page).digest("hex").slice(0, 12);
      const source = readFileSync(join(import.meta.dirname, "src/field/worker.js"), "utf8");
      const head = `const VERSION = "${version}";\nconst FILES = ${JSON.stringify(files)};\n`;
      writeFileSync(join(OUT, "field-worker.js"), head + source);
    },
  };
}

/** The server sends NAME.gz in place of NAME where there is one. */
function compressed(): Plugin {
  return {
    name: "compressed",
    closeBundle() {
      const names = readdirSync(OUT, { recursive: true, encoding: "utf8" });
      for (const name of names.filter((each) => /\.(js|css|json|wasm)$/.test(each))) {
        writeFileSync(join(OUT, `${name}.gz`), gzipSync(readFileSync(join(OUT, name))));
      }
    },
  };
}

export default defineConfig({
  base: BASE,
  plugins: [cesium(), fieldWorker(), compressed()],
  define: { CESIUM_BASE_URL: JSON.stringify(`${BASE}cesium/`) },
  logLevel: "warn",
  build: {
    outDir: OUT,
    emptyOutDir: true,
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 6000,
    // Libraries mark files "use client" for server-side React, which plays no part here.
    rolldownOptions: {
      input: ["index.html", "field.html"],
      onwarn: (warning, warn) => warning.code === "MODULE_LEVEL_DIRECTIVE" || warn(warning),
    },
  },
});
