import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

const CORE_PRICES = "MemberExpression[property.name=/^(row|column)Price$/][object.type!=ThisExpression]";

export default defineConfig(
  { ignores: ["**/dist", "**/*.generated.ts"] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  { rules: { "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }] } },
  {
    files: ["**/*.ts"],
    ignores: ["test/**"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    files: ["assembly/**/*.ts"],
    rules: {
      "no-restricted-syntax": [
        "error",
        ...[
          `AssignmentExpression > MemberExpression.left[computed=true] > ${CORE_PRICES}.object`,
          `CallExpression > MemberExpression.callee[property.name=/^(fill|copyFrom|setPair)$/] > ${CORE_PRICES}.object`,
        ].map((selector) => ({ selector, message: "Change prices through core.prices." })),
      ],
    },
  },
);
