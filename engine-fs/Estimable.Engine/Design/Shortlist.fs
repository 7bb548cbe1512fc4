namespace Estimable.Engine.Design

open MathNet.Numerics.LinearAlgebra
open Estimable.Engine.Selection
open Estimable.Engine.Optimization

/// The subsets worth designing for: the first of Chu and Hahn's two stages.
[<ReferenceEquality>]
type internal Shortlist =
    {
        /// Of the nominal sensitivities with the study's own inputs.
        SingularValues: float[]
        Size: int
        /// The size that the singular values suggest where the controls are varied at random.
        SizeIfVaried: int
        /// Whether the study's own inputs left every subset singular, so that varied ones chose.
        Varied: bool
        Search: SearchOutcome
    }

module internal Shortlisting =
    /// The study's own inputs may hold the plant at rest. These many random plans, taken together, stand in for them.
    let private probes = 4

    let private matrix (problem: DesignProblem) (rows: float[]) =
        let columns = problem.Candidates.Length
        Matrix<float>.Build.DenseOfRowMajor(rows.Length / columns, columns, rows)

    let private probed (problem: DesignProblem) (information: Information) (nominal: Scenario) (own: float[]) =
        let draws = Stream.Refinement.Draws problem.Seed

        let probe _ =
            let plan = UnitBox.scatter (Plan.box problem) true draws
            information.Run(nominal, Plan.experiment problem plan)
            |> Result.map _.Rows
            |> Result.defaultValue own

        Array.init probes probe |> Array.concat |> matrix problem

    /// The best subsets by the nominal criterion, or why the study's own experiment cannot be simulated.
    let choose (problem: DesignProblem) (size: int option) (keep: int) : Result<Shortlist, string> =
        let information = Information problem
        let nominal = information.Nominal()

        let search (s: Matrix<float>) =
            let wanted = size |> Option.defaultValue (max 1 (Spectrum.suggestedSize (Spectrum.singularValues s)))

            wanted,
            SubsetSearch.run
                {
                    Criterion = problem.Criterion
                    Size = wanted
                    Keep = keep
                    Method = None
                    Effort = 1.0
                    Seed = problem.Seed
                    Cancellation = problem.Cancellation
                }

                s

        information.Run(nominal, problem.Planned.Experiment)
        |> Result.map (fun found ->
            let own, varied = matrix problem found.Rows, probed problem information nominal found.Rows
            let first = search own
            let atRest = (snd first).Subsets.Length = 0
            let chosenSize, outcome = if atRest then search varied else first

            {
                SingularValues = Spectrum.singularValues own
                Size = chosenSize
                SizeIfVaried = Spectrum.suggestedSize (Spectrum.singularValues varied)
                Varied = atRest
                Search = outcome
            })

    /// The problem with only the candidates that some subset holds, and the subsets in its numbering.
    let narrow (problem: DesignProblem) (shortlist: Shortlist) : DesignProblem * int[][] =
        let subsets = shortlist.Search.Subsets |> Array.map _.Columns

        // A derived candidate stays, because being a candidate is what cuts it loose from its formula.
        let isUsed column =
            Array.exists (Array.contains column) subsets
            || problem.Model.IsDerived problem.Candidates[column].Quantity

        let used = Array.init problem.Candidates.Length id |> Array.filter isUsed

        { problem with Candidates = used |> Array.map (Array.get problem.Candidates) },
        subsets |> Array.map (Array.map (fun column -> System.Array.IndexOf(used, column)))
