const globals = ["process", "Buffer", "URL", "setTimeout", "WebAssembly"].map((name) => [name, "readonly"]);

module.exports = [
  require("@eslint/js").configs.recommended,
  {
    files: ["**/*.js"],
    languageOptions: { sourceType: "commonjs", globals: Object.fromEntries(globals) },
  },
  { files: ["**/*.mjs"], languageOptions: { globals: Object.fromEntries(globals) } },
  ...require("typescript-eslint").configs.recommended.map((each) => ({ ...each, files: ["**/*.ts"] })),
];
