import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

export default defineConfig(js.configs.recommended, typescript.configs.strict, {
  languageOptions: { globals: { ...globals.browser, ...globals.node } },
  rules: {
    curly: ["error", "multi-line"],
    eqeqeq: "error",
    "no-eval": "error",
    "no-new-func": "error",
  },
});
