import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  { rules: { eqeqeq: "error", "prefer-const": ["error", { destructuring: "all" }] } },
  {
    // These files are joined into one script and share its scope. The type checker sees them
    // together, and so finds the names that are not defined.
    files: ["templates/scripts/*.js"],
    languageOptions: { sourceType: "script" },
    rules: { "no-undef": "off", "no-unused-vars": ["error", { vars: "local" }] },
  },
  { files: ["tests/clients/*.js"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
