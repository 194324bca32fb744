export * from "@weakform/solvers";
