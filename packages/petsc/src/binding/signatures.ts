/** The address of one of PETSc's or MPI's objects. */
export type Handle = number | bigint;

/** An argument of a C function. A typed array is passed by its address, without a copy. */
export type Argument = Handle | string | null | ArrayBufferView;

const [handle, int, real, text, pointer] = ["uintptr_t", "int", "double", "const char *", "void *"];

/** The C functions that we call, with their parameters. Each returns 0, or the code of an error. */
export const SIGNATURES = {
  PetscGetVersionNumber: [pointer, pointer, pointer, pointer],
  PetscInitializeNoArguments: [],
  PetscFinalize: [],
  PetscPushErrorHandler: [handle, pointer],
  PetscErrorMessage: [int, pointer, pointer],
  PetscFreeA: [int, int, text, text, pointer],
  PetscDataTypeGetSize: [int, pointer],
  PetscObjectCompose: [handle, text, handle],
  PetscObjectTypeCompare: [handle, text, pointer],

  PetscOptionsCreate: [pointer],
  PetscOptionsDestroy: [pointer],
  PetscOptionsSetValue: [handle, text, text],
  PetscOptionsInsertString: [handle, text],
  PetscOptionsUsed: [handle, text, pointer],
  PetscOptionsLeftGet: [handle, pointer, pointer, pointer],
  PetscOptionsLeftRestore: [handle, pointer, pointer, pointer],
  PetscOptionsPush: [handle],
  PetscOptionsPop: [],

  PetscSFCreate: [handle, pointer],
  PetscSFDestroy: [pointer],
  PetscSFSetGraph: [handle, int, int, pointer, int, pointer, int],
  PetscSFSetUp: [handle],
  PetscSFBcastBegin: [handle, handle, pointer, pointer, handle],
  PetscSFBcastEnd: [handle, handle, pointer, pointer, handle],
  PetscSFReduceBegin: [handle, handle, pointer, pointer, handle],
  PetscSFReduceEnd: [handle, handle, pointer, pointer, handle],

  ISCreateGeneral: [handle, int, pointer, int, pointer],
  ISSetBlockSize: [handle, int],
  ISDestroy: [pointer],
  VecCreateMPIWithArray: [handle, int, int, int, pointer, pointer],
  VecSet: [handle, real],
  VecGetArray: [handle, pointer],
  VecRestoreArray: [handle, pointer],
  VecDestroy: [pointer],

  MatCreate: [handle, pointer],
  MatDestroy: [pointer],
  MatSetSizes: [handle, int, int, int, int],
  MatSetBlockSize: [handle, int],
  MatSetType: [handle, text],
  MatSeqAIJSetPreallocation: [handle, int, pointer],
  MatMPIAIJSetPreallocation: [handle, int, pointer, int, pointer],
  MatSetValues: [handle, int, handle, int, handle, handle, int],
  MatAssemblyBegin: [handle, int],
  MatAssemblyEnd: [handle, int],
  MatZeroEntries: [handle],
  MatDiagonalScale: [handle, handle, handle],
  MatNullSpaceCreate: [handle, int, int, pointer, pointer],
  MatNullSpaceDestroy: [pointer],
  MatSetNearNullSpace: [handle, handle],

  KSPCreate: [handle, pointer],
  KSPDestroy: [pointer],
  KSPSetOperators: [handle, handle, handle],
  KSPSetFromOptions: [handle],
  KSPGetPC: [handle, pointer],
  KSPGetTolerances: [handle, pointer, pointer, pointer, pointer],
  KSPSetTolerances: [handle, real, real, real, int],
  KSPSolve: [handle, handle, handle],
  KSPGetConvergedReason: [handle, pointer],
  KSPGetConvergedReasonString: [handle, pointer],
  KSPGetIterationNumber: [handle, pointer],
  PCSetUp: [handle],
  PCFieldSplitSetIS: [handle, text, handle],
  PCFieldSplitGetSubKSP: [handle, pointer, pointer],
  PCHYPRESetDiscreteGradient: [handle, handle],
  PCHYPRESetInterpolations: [handle, int, handle, pointer, handle, pointer],

  MPI_Comm_rank: [handle, pointer],
  MPI_Comm_size: [handle, pointer],
  MPI_Comm_dup: [handle, pointer],
  MPI_Comm_free: [pointer],
  MPI_Type_contiguous: [int, handle, pointer],
  MPI_Type_commit: [pointer],
  MPI_Type_free: [pointer],
  MPI_Allreduce: [pointer, pointer, int, handle, handle, handle],
  MPI_Bcast: [pointer, int, handle, int, handle],
  MPI_Ibarrier: [handle, pointer],
  MPI_Test: [pointer, pointer, pointer],
  MPI_Isend: [pointer, int, handle, int, int, handle, pointer],
  MPI_Iprobe: [int, int, handle, pointer, pointer],
  MPI_Abort: [handle, int],
};

/** The name of a C function. */
export type FunctionName = keyof typeof SIGNATURES;

/** Open MPI's constants are the addresses of these objects. */
export const MPI_OBJECTS = {
  world: "ompi_mpi_comm_world",
  self: "ompi_mpi_comm_self",
  double: "ompi_mpi_double",
  byte: "ompi_mpi_byte",
  sum: "ompi_mpi_op_sum",
  max: "ompi_mpi_op_max",
  replace: "ompi_mpi_op_replace",
};

/** Constants of PETSc's headers. */
export const PETSC = { decide: -1, default: -2, copyValues: 0, addValues: 2, finalAssembly: 0, intType: 16 };
