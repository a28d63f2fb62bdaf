import js from "@eslint/js";
import globals from "globals";

const markupSinks = ["innerHTML", "outerHTML", "insertAdjacentHTML"];

export default [
  js.configs.recommended,
  {
    rules: {
      curly: "error",
      eqeqeq: "error",
      "no-var": "error",
      "prefer-const": "error",
      "no-restricted-properties": ["error", ...markupSinks.map((property) => ({ property, message: "Users' text must stay text." }))],
    },
  },
  { ignores: ["worker.js", "eslint.config.js"], languageOptions: { globals: globals.browser } },
  { files: ["worker.js"], languageOptions: { globals: { ...globals.worker, Go: "readonly", imghuffAnswer: "readonly" } } },
];
