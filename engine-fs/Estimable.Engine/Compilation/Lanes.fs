/// The widest vector of numbers that this CPU computes with. Each lane holds one direction of the sensitivities.
module internal Estimable.Engine.Compilation.Lanes

open System
open System.Runtime.Intrinsics

let width: int =
    if Vector512.IsHardwareAccelerated then 8
    elif Vector256.IsHardwareAccelerated then 4
    elif Vector128.IsHardwareAccelerated then 2
    else 1

/// The type of one vector, and the class that holds its functions.
let types () : Type * Type =
    match width with
    | 8 -> typeof<Vector512<float>>, typeof<Vector512>
    | 4 -> typeof<Vector256<float>>, typeof<Vector256>
    | 2 -> typeof<Vector128<float>>, typeof<Vector128>
    | _ -> typeof<float>, typeof<float>

/// The vectors that hold this many numbers.
let vectorsFor (count: int) : int = (count + width - 1) / width
