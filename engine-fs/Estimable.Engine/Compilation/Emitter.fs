namespace Estimable.Engine.Compilation

open System.Collections.Generic
open System.Reflection.Emit
open Estimable.Engine.Modeling
open Estimable.Engine.Compilation.Pieces

/// Writes the IL of one piece. `stored` says where other kernels have left nodes.
/// With `takesLimits`, zero times anything is zero.
[<Sealed>]
type private PieceWriter
    (g: Graph, stored: IReadOnlyDictionary<int, Slot>, plan: Plan, takesLimits: bool, il: ILGenerator) =
    let variables = Dictionary<int, LocalBuilder>()

    let address (slot: Slot) =
        // Argument 0 is the delegate's target.
        il.Emit(OpCodes.Ldarg_S, byte slot.Area + 1uy)
        il.Emit(OpCodes.Ldc_I4, slot.Index * sizeof<float> * (if slot.Wide then Lanes.width else 1))
        il.Emit OpCodes.Conv_I
        il.Emit OpCodes.Add

    let load (slot: Slot) =
        address slot
        if slot.Wide then
            il.Emit(OpCodes.Ldobj, Opcodes.typeOf true)
        else
            il.Emit OpCodes.Ldind_R8

    let factorsOf (wide: bool) (node: int) =
        match g[node] with
        | Node.Combine(Binary.Multiply, a, b) when g.IsWide node = wide && plan.Home[node] < 0 ->
            if takesLimits || stored.ContainsKey node then None else Some(a, b)
        | _ -> None

    let rec push (wide: bool) (node: int) =
        if stored.ContainsKey node then load stored[node]
        elif variables.ContainsKey node then il.Emit(OpCodes.Ldloc, variables[node])
        elif plan.Home[node] >= 0 then load plan.Spills[node]
        else compute node

        if wide && not (g.IsWide node) then
            Opcodes.broadcast il

    and compute (node: int) =
        let wide = g.IsWide node

        match g[node] with
        | Node.Number value -> il.Emit(OpCodes.Ldc_R8, value)
        | Node.Load(slot, _) -> load slot
        | Node.Apply(operation, x) ->
            push wide x
            Opcodes.unary il wide operation
        | Node.Combine(Binary.Multiply, x, y) when takesLimits ->
            push wide x
            push wide y
            Opcodes.productOrZero il
        | Node.Combine(operation, x, y) ->
            match operation, factorsOf wide y, factorsOf wide x with
            | Binary.Add, Some factors, _ -> fuse wide factors x
            | Binary.Add, _, Some factors -> fuse wide factors y
            | _ ->
                push wide x
                push wide y
                Opcodes.binary il wide operation
        | Node.Choose(condition, x, y) ->
            let otherwise, finish = il.DefineLabel(), il.DefineLabel()
            push false condition
            il.Emit(OpCodes.Ldc_R8, 0.0)
            il.Emit(OpCodes.Beq, otherwise)
            push wide x
            il.Emit(OpCodes.Br, finish)
            il.MarkLabel otherwise
            push wide y
            il.MarkLabel finish

    // The running sum is computed first. Left on the stack, every product's factors would be live until the end.
    and fuse (wide: bool) (a: int, b: int) (sum: int) =
        let partial = il.DeclareLocal(Opcodes.typeOf wide)
        push wide sum
        il.Emit(OpCodes.Stloc, partial)
        push wide a
        push wide b
        il.Emit(OpCodes.Ldloc, partial)
        Opcodes.multiplyAdd il wide

    let keep (wide: bool) =
        let variable = il.DeclareLocal(Opcodes.typeOf wide)
        il.Emit(OpCodes.Stloc, variable)
        variable

    let store (slot: Slot) (variable: LocalBuilder) =
        address slot
        il.Emit(OpCodes.Ldloc, variable)
        if slot.Wide then
            il.Emit(OpCodes.Stobj, Opcodes.typeOf true)
        else
            il.Emit OpCodes.Stind_R8

    member _.Write(instruction: Instruction) : unit =
        match instruction with
        | Instruction.Compute node ->
            compute node
            variables[node] <- keep (g.IsWide node)

            if plan.Spills.ContainsKey node then
                store plan.Spills[node] variables[node]
        | Instruction.Store statement ->
            push statement.Target.Wide statement.Value
            store statement.Target (keep statement.Target.Wide)

/// Turns statements on a graph into kernels.
[<Sealed>]
type internal Emitter(g: Graph) =
    let target = obj ()
    let pending = List<unit -> unit>()
    let mutable scratch = 0

    /// Runs the body `count` times, with the block one vector further each time.
    let repeat (il: ILGenerator) (count: int) (body: unit -> unit) =
        let block = byte Area.Block + 1uy
        let stride = Lanes.width * sizeof<float>
        let last, again = il.DeclareLocal typeof<nativeint>, il.DefineLabel()

        let blockPlus (bytes: int) =
            il.Emit(OpCodes.Ldarg_S, block)
            il.Emit(OpCodes.Ldc_I4, bytes)
            il.Emit OpCodes.Conv_I
            il.Emit OpCodes.Add

        blockPlus (count * stride)
        il.Emit(OpCodes.Stloc, last)
        il.MarkLabel again
        body ()
        blockPlus stride
        il.Emit OpCodes.Dup
        il.Emit(OpCodes.Starg_S, block)
        il.Emit(OpCodes.Ldloc, last)
        il.Emit(OpCodes.Blt_Un, again)

    let planFor (stored: IReadOnlyDictionary<int, Slot>) (statements: Statement[]) =
        let planned = plan g (fun node -> (g.Operands node).Length = 0 || stored.ContainsKey node) statements
        scratch <- max scratch planned.Scratch
        planned

    let compile (name: string) (write: ILGenerator -> unit) =
        let arguments = Array.append [| typeof<obj> |] (Array.create 5 typeof<nativeint>)
        let code = DynamicMethod(name, null, arguments, typeof<Limits>.Module, true, InitLocals = false)
        let il = code.GetILGenerator()
        write il
        il.Emit OpCodes.Ret
        code.CreateDelegate<Piece> target

    let write stored (planned: Plan) (takesLimits: bool) (piece: Instruction[]) (il: ILGenerator) =
        piece |> Array.iter (PieceWriter(g, stored, planned, takesLimits, il)).Write

    let deferred (name: string) (writers: (ILGenerator -> unit)[]) =
        let pieces = Array.zeroCreate<Piece> writers.Length
        writers
        |> Array.iteri (fun index writer -> pending.Add(fun () -> pieces[index] <- compile name writer))
        Kernel pieces

    /// A kernel that loads the nodes in `stored` instead of computing them.
    member _.Kernel(name: string, statements: Statement[], stored: IReadOnlyDictionary<int, Slot>) : Kernel =
        let planned = planFor stored statements
        deferred name (planned.Pieces |> Array.map (write stored planned false))

    /// The same for numbers, with a twin for singular points.
    member _.ValueKernel(name: string, statements: Statement[], stored: IReadOnlyDictionary<int, Slot>) : ValueKernel =
        let planned = planFor stored statements

        {
            Plain = deferred name (planned.Pieces |> Array.map (write stored planned false))
            TakingLimits = lazy (Kernel(planned.Pieces |> Array.map (write stored planned true >> compile name)))
        }

    /// A kernel that runs a few statements on each of `count` successive vectors of the block.
    member _.Loop(name: string, statements: Statement[], count: int) : Kernel =
        let stored = Dictionary()
        let planned = planFor stored (if count > 0 then statements else Array.empty)
        deferred
            name
            (planned.Pieces
             |> Array.map (fun piece il -> repeat il count (fun () -> write stored planned false piece il)))

    /// Has the JIT compile every kernel, which none can run before. Gives the room needed below the shared area.
    member _.Finish() : int =
        System.Threading.Tasks.Parallel.ForEach(pending, fun (job: unit -> unit) -> job ()) |> ignore
        pending.Clear()
        scratch
