namespace Estimable.Engine.Tuning

open System
open MathNet.Numerics.LinearAlgebra

[<ReferenceEquality>]
type internal Tuned =
    {
        Unknowns: Unknowns
        Guess: Matrix<float>
        Estimate: NoiseEstimate
        /// What to run the filter with: the estimate, with no variance at zero.
        Setting: Matrix<float>
        Passes: int
        Settled: bool
        InvariantSamples: int
        /// Of the diagonal problem in the model's own units, with the paper's weight W = I.
        UnscaledCondition: float
        Before: Pass
        After: Pass
    }

/// Autocovariance least squares (Lima, Rajamani, Soderstrom and Rawlings 2013), repeated until it settles. The first
/// pass is unbiased whatever the filter, but its products are correlated. Each better filter makes the next more exact.
module internal Tuner =
    /// The samples from which the unscaled condition number is taken.
    let private glance = 200

    /// The mean square move of the unknowns, in standard errors, below which another pass would change nothing of note.
    let private settledMove = 0.1

    let private hasSettled
        (unknowns: Unknowns)
        (estimate: NoiseEstimate)
        (before: Matrix<float>)
        (after: Matrix<float>)
        =
        let move = estimate.Factor * unknowns.Pack(after - before)
        move.DotProduct move <= settledMove * float unknowns.Count

    let private unscaledCondition (batches: Matrix<float>[]) =
        if batches.Length = 0 then
            nan
        else
            NoiseEstimate.conditionOf (fst (NoiseEstimate.pool batches))

    let tune (problem: TuningProblem) : Tuned =
        let setup = problem.Records[0].Setup
        let unknownsOf fullQ fullR = Unknowns(setup.Sources.Length, setup.Gauges.Length, fullQ, fullR)
        let diagonal, wanted = unknownsOf false false, unknownsOf problem.FullQ problem.FullR
        let guess = Pass.settingOf setup

        let survey =
            {
                Stage = "before tuning"
                Setting = guess
                Gated = false
                Unknowns = diagonal
                Weighting = Weighting.Spreads(Array.create setup.Gauges.Length 1.0)
                Fitted = glance
            }

        let before = Pass.run problem survey

        // A gauge that the model predicts exactly has no spread to scale it by.
        let spreads = before.Innovations |> Array.mapi (fun i s -> if s.Rms > 0.0 then s.Rms else setup.Gauges[i].Sd)

        let rec improve (passes: int) (setting: Matrix<float>) =
            // The first pass only has to bring the filter near, which the far cheaper diagonal problem does.
            let isRough = passes = 1 && problem.MostPasses > 1
            let unknowns = if isRough then diagonal else wanted

            let pass =
                Pass.run
                    problem
                    {
                        Stage = $"pass {passes}"
                        Setting = setting
                        Gated = passes > 1
                        Unknowns = unknowns
                        Weighting = if passes = 1 then Weighting.Spreads spreads else Weighting.Expected setting
                        Fitted = Int32.MaxValue
                    }

            if pass.Batches.Length = 0 then
                raise (NothingToFitException())

            let estimate = NoiseEstimate.solve unknowns setting pass.Batches
            let next = NoiseEstimate.nextSetting estimate setting
            let settled = not isRough && hasSettled unknowns estimate setting next

            if settled || passes >= problem.MostPasses then
                {
                    Unknowns = unknowns
                    Guess = guess
                    Estimate = estimate
                    Setting = next
                    Passes = passes
                    Settled = settled
                    InvariantSamples = pass.InvariantSamples
                    UnscaledCondition = unscaledCondition before.Batches
                    Before = before
                    After =
                        Pass.run
                            problem
                            { survey with Stage = "after tuning"; Setting = next; Gated = true; Fitted = 0 }
                }
            else
                improve (passes + 1) next

        improve 1 guess
