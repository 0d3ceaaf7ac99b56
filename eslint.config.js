import js from "@eslint/js";

const markupSinks = ["innerHTML", "outerHTML", "insertAdjacentHTML", "setHTMLUnsafe", "write"];

export default [
  js.configs.recommended,
  {
    rules: {
      // tsc knows the browser's globals, and checks this.
      "no-undef": "off",
      "curly": "error",
      "eqeqeq": "error",
      "max-len": ["error", 120],
      "no-shadow": "error",
      "prefer-const": "error",
      "no-restricted-properties": ["error", ...markupSinks.map(property => ({ property, message: "Write text." }))],
      "no-restricted-syntax": ["error", {
        selector: "ImportDefaultSpecifier, ImportNamespaceSpecifier, ImportExpression, ExportDefaultDeclaration, "
          + "ExportAllDeclaration, ExportSpecifier, ExportNamedDeclaration > [kind='let']",
        message: "ModuleLinker.cs takes only named imports, and exported functions, classes and constants.",
      }],
    },
  },
];
