namespace Estimable.Engine.Compilation

/// The vectors, each with a row per state, with which the states' block and every block of directions begin.
[<RequireQualifiedAccess>]
type internal Register =
    /// The solution at the start of the step.
    | Current = 0
    /// Where a stage or a sample is evaluated.
    | Point = 1
    /// What earlier stages add to a stage's right-hand side.
    | Carry = 2
    | Rates = 3
    /// The solution at the end of the step.
    | Next = 4
    /// The first of the stages' increments.
    | Stages = 5

/// Where things are in a workspace. The shared area counts in numbers, and a block of directions in vectors.
[<Sealed>]
type internal Layout(states: int, quantities: int) =
    let registers = int Register.Stages + Rodas.Stages + 1
    let mutable shared = 0
    let mutable block = 0

    let takeShared count =
        shared <- shared + count
        shared - count

    let takeBlock count =
        block <- block + count
        block - count

    let step = takeShared 1
    let time, inverseStep, timeWeight, relative = takeShared 1, takeShared 1, takeShared 1, takeShared 1
    let weights, floors, values = takeShared Rodas.Stages, takeShared states, takeShared quantities
    do takeBlock (registers * states) |> ignore
    let seeds, error = takeBlock quantities, takeBlock 1

    member _.Time: int = time
    member _.Step: int = step
    member _.InverseStep: int = inverseStep

    /// The factor of the rates' time derivative in the present stage.
    member _.TimeWeight: int = timeWeight

    /// The relative tolerance.
    member _.Relative: int = relative

    /// The stages' weights for interpolation.
    member _.Weights: int = weights

    /// Each state's absolute tolerance for its scaled sensitivities.
    member _.Floors: int = floors

    /// The quantities' values.
    member _.Values: int = values

    /// In a block: the derivative of each quantity along each direction.
    member _.Seeds: int = seeds

    /// In a block: each direction's sum of squared errors.
    member _.Error: int = error

    member _.Registers: int = registers
    member _.SharedSize: int = shared
    member _.BlockSize: int = block
    member _.TakeShared(count: int) : int = takeShared count
    member _.TakeBlock(count: int) : int = takeBlock count
