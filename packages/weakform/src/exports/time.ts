export * from "@weakform/time";
