namespace Estimable.Engine.Compilation

#nowarn "9" // Kernels work on pinned memory through pointers.

open System
open System.Runtime.CompilerServices
open Microsoft.FSharp.NativeInterop

/// A place in a workspace's pinned memory. Nothing checks its bounds.
[<Struct; IsReadOnly; NoEquality; NoComparison>]
type internal Cells(address: nativeint) =
    member _.Address: nativeint = address

    member _.Item
        with get (index: int): byref<float> =
            NativePtr.toByRef (NativePtr.add (NativePtr.ofNativeInt<float> address) index)

    member _.Skip(count: int) : Cells = Cells(address + nativeint count * 8n)
    member _.Span(count: int) : Span<float> = Span<float>(address.ToPointer(), count)

    /// For a few numbers, a loop is quicker than a block copy.
    member this.CopyTo(target: Cells, count: int) : unit =
        if count > 8 then
            this.Span(count).CopyTo(target.Span count)
        else
            for i in 0 .. count - 1 do
                target[i] <- this[i]

/// One emitted method. Its arguments are the areas, in the order of `Area`.
type internal Piece = delegate of nativeint * nativeint * nativeint * nativeint * nativeint -> unit

/// Straight-line machine code. It holds no state, so any number of threads may run it.
[<Sealed>]
type internal Kernel(pieces: Piece[]) =
    member _.RunEach(shared: Cells, block: Cells, input: Cells, output: Cells, slopes: Cells) : unit =
        for piece in pieces do
            piece.Invoke(shared.Address, block.Address, input.Address, output.Address, slopes.Address)

    /// Inlined, so that each caller has a jump of its own, which the CPU can predict.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member this.Run(shared: Cells, block: Cells, input: Cells, output: Cells, slopes: Cells) : unit =
        if pieces.Length = 1 then
            pieces[0].Invoke(shared.Address, block.Address, input.Address, output.Address, slopes.Address)
        else
            this.RunEach(shared, block, input, output, slopes)

/// A kernel for values and their slopes. At a singular point, such as (K/x)^n at x = 0, a formula can have a value
/// while a slope is 0 × ∞. The slower twin, compiled only if that happens, takes such a product as zero.
[<ReferenceEquality>]
type internal ValueKernel = { Plain: Kernel; TakingLimits: Lazy<Kernel> }
