import { InputError } from "@weakform/runtime";

/** Refuses what is not a line of options. */
export function checkPetscOptions(options: string): void {
  if (typeof options === "string" && /^\s*(-[a-z]|$)/i.test(options)) return;
  throw new InputError(
    `Expected PETSc's options as text, such as "-ksp_type cg -pc_type hypre", but got ${JSON.stringify(options)}.`,
  );
}

/** The names in a line of options, without their dashes. */
export function namesIn(options: string): string[] {
  return [...options.replace(/"[^"]*"/g, "").matchAll(/(?:^|\s)-([a-z]\S*)/gi)].map(([, name]) => name);
}
