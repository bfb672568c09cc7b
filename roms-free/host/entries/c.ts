// For the command: the C header.
export { cDeclarations } from "../../c/header.ts";
