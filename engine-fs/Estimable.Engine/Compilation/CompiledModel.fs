namespace Estimable.Engine.Compilation

open System.Runtime.CompilerServices
open System.Threading
open Estimable.Engine.Modeling

/// The quantities that a compiled model can be differentiated by. The fewer, the less work in each step.
[<RequireQualifiedAccess>]
type internal Varied =
    | Nothing = 0
    | ParametersAndStarts = 1
    | Everything = 2

/// A model as machine code. It is immutable; `Workspace` holds the numbers.
[<ReferenceEquality>]
type internal CompiledModel =
    {
        Definition: ModelDefinition
        Layout: Layout
        /// The numbers that kernels need below the shared area.
        Scratch: int
        /// For each state, the size that the absolute tolerance is relative to.
        Sizes: float[]
        /// Whether each quantity enters a rate, a switch or a start value, and not only outputs.
        Drives: bool[]
        Hoisted: Hoisted
        Starts: Program
        Rates: Program
        Outputs: Program
        Jacobian: Jacobian
        JacobianProgram: Program
        /// Where the shared area holds the Jacobian program's values, and where a block holds their derivatives.
        JacobianValues: int
        JacobianTangents: int
        Pattern: LuPattern
        /// Where the shared area holds the factorisation.
        Factors: int
        Switches: Switch[]
        /// Whether each switch depends on a state.
        SwitchesOnState: bool[]
        /// Each switch's gap, `Below` − `Above`.
        Gaps: Program
        /// Each gap's rate of change through the states, then through time, then the size of its two sides.
        GapMotion: Program
        StateSums: StageSums
        StateSolve: Kernel
        DirectionSums: StageSums
        DirectionSolve: Kernel
        DirectionError: Kernel
    }

module private Compiler =
    let private sizes (model: ModelDefinition) =
        let declared = model.Resolve(model.DefaultValues())

        model.States
        |> Array.map (fun quantity ->
            match model.Quantities[quantity].Label.Nominal, abs declared[quantity] with
            | 0.0, start -> if start > 0.0 && start < 1.0 then start else 1.0
            | nominal, _ -> nominal)

    let private sourceOf (model: ModelDefinition) (layout: Layout) (varied: Varied) (slot: Slot) =
        let quantity = slot.Index - layout.Values

        if slot.Area = Area.Input then
            Some(Slot.vector Area.Input slot.Index)
        elif quantity < 0 || quantity >= model.Quantities.Length then
            None
        else
            match model.Quantities[quantity].Role with
            | Role.Constant
            | Role.Input when varied <> Varied.Everything -> None
            | _ -> Some(Slot.vector Area.Block (layout.Seeds + quantity))

    let private drives (g: Graph) (layout: Layout) (model: ModelDefinition) (roots: int[]) =
        let loadOf quantity = g.Load(Slot.number Area.Shared (layout.Values + quantity), Depends.Nothing)
        let loads = Array.init model.Quantities.Length loadOf
        let uses = g.Uses(roots, fun _ -> false)
        loads |> Array.map (fun load -> uses[load] > 0)

    let private gapMotion (g: Graph) (graph: ModelGraph) (gaps: int[]) =
        let gradients = Differentiation.gradients g gaps

        let along (rateOf: int -> int) =
            gradients
            |> Array.map (Array.fold (fun sum term -> g.Add(sum, g.Multiply(term.Slope, rateOf term.Source))) g.Zero)

        Array.concat
            [
                along (fun source ->
                    if source = graph.Time then
                        g.Zero
                    else
                        graph.Rates[System.Array.IndexOf(graph.States, source)])
                along (fun source -> if source = graph.Time then g.One else g.Zero)
                graph.Switches
                |> Array.map (fun s -> g.Add(g.Apply(Unary.Abs, s.Below), g.Apply(Unary.Abs, s.Above)))
            ]

    let compile (model: ModelDefinition) (varied: Varied) : CompiledModel =
        let g = Graph()
        let layout = Layout(model.States.Length, model.Quantities.Length)
        let emitter = Emitter g
        let graph = ModelGraph.create g layout model
        let differentiated = varied <> Varied.Nothing

        let programs = ProgramCompiler(g, layout, emitter, sourceOf model layout varied)
        let program name roots = fst (programs.Compile(name, roots, differentiated))
        let jacobian = Jacobian.create g graph
        let gaps = graph.Switches |> Array.map (fun switch -> g.Subtract(switch.Below, switch.Above))
        let rates, outputs = program "Rates" graph.Rates, program "Outputs" graph.Outputs
        let starts, gapProgram = program "Starts" graph.Starts, program "Gaps" gaps
        let jacobianProgram, varies = programs.Compile("Jacobian", jacobian.Formulas, differentiated)
        let motion, _ = programs.Compile("GapMotion", gapMotion g graph gaps, false)
        let hoisted = programs.CompileHoisted()

        let pattern = LuPattern.create jacobian
        let factors = layout.TakeShared pattern.Columns.Length
        let values, tangents = layout.TakeShared jacobianProgram.Count, layout.TakeBlock jacobianProgram.Count
        let stages = StageCompiler(g, layout, emitter, pattern, factors)
        let n = model.States.Length
        let stateSums, stateSolve = StageSums.ofStates g layout emitter n, stages.ForStates(jacobian, values)
        let directionSums = StageSums.ofVectors g layout emitter (if differentiated then n else 0)

        let directionSolve, directionError =
            if differentiated then
                stages.ForDirections(jacobian, tangents, varies), stages.ErrorOfDirections()
            else
                Kernel [||], Kernel [||]

        {
            Definition = model
            Layout = layout
            Scratch = emitter.Finish()
            Sizes = sizes model
            Drives = drives g layout model (Array.concat [ graph.Rates; graph.Starts; gaps ])
            Hoisted = hoisted
            Starts = starts
            Rates = rates
            Outputs = outputs
            Jacobian = jacobian
            JacobianProgram = jacobianProgram
            JacobianValues = values
            JacobianTangents = tangents
            Pattern = pattern
            Factors = factors
            Switches = graph.Switches
            SwitchesOnState = gaps |> Array.map (fun gap -> g.DependsOn(gap, Depends.State))
            Gaps = gapProgram
            GapMotion = motion
            StateSums = stateSums
            StateSolve = stateSolve
            DirectionSums = directionSums
            DirectionSolve = directionSolve
            DirectionError = directionError
        }

    let private cache = ConditionalWeakTable<ModelDefinition, Lazy<CompiledModel>[]>()
    let spentTicks: int64 ref = ref 0L

    let private timed (model: ModelDefinition) (varied: Varied) =
        let clock = System.Diagnostics.Stopwatch.StartNew()
        let compiled = compile model varied
        Interlocked.Add(&spentTicks.contents, clock.ElapsedTicks) |> ignore
        compiled

    let cached (model: ModelDefinition) (varied: Varied) : CompiledModel =
        let variants =
            cache.GetValue(model, fun model -> Array.init 3 (fun variant -> lazy (timed model (enum variant))))
        variants[int varied].Value

type CompiledModel with
    /// Compiles a model the first time that it is asked for, and keeps the code as long as the model lives.
    static member Of(model: ModelDefinition, varied: Varied) : CompiledModel = Compiler.cached model varied

    /// All the time that this process has spent compiling.
    static member TotalSeconds: float = float Compiler.spentTicks.Value / float System.Diagnostics.Stopwatch.Frequency
