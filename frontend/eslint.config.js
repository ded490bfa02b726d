import js from "@eslint/js";
import hooks from "eslint-plugin-react-hooks";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

const cesium = { group: ["@cesium/*"], message: "Only scene/ imports Cesium." };
const upward = { group: ["**/features/**"], message: "Features import this folder, never the other way." };
const banned = (...patterns) => ({ "no-restricted-imports": ["error", { patterns }] });

export default defineConfig(
  { ignores: ["src/api/schema.d.ts"] },
  js.configs.recommended,
  typescript.configs.strict,
  hooks.configs.flat.recommended,
  { files: ["src/features/**"], rules: banned(cesium) },
  { files: ["src/api/**", "src/ui/**", "src/field/**"], rules: banned(cesium, upward) },
  { files: ["src/scene/**"], rules: banned(upward) },
  { files: ["public/**"], languageOptions: { globals: { document: "readonly", window: "readonly" } } },
  {
    files: ["src/field/worker.js"],
    languageOptions: {
      globals: Object.fromEntries(
        ["self", "caches", "fetch", "Request", "URL", "VERSION", "FILES"].map((name) => [name, "readonly"]),
      ),
    },
  },
  { files: ["scripts/**"], languageOptions: { globals: { Buffer: "readonly", URL: "readonly" } } },
);
