namespace Estimable.Engine.Filtering

open MathNet.Numerics.LinearAlgebra
open MathNet.Numerics.Statistics
open Estimable.Engine.Modeling
open Estimable.Engine.Simulation

/// What the reduced filter leaves uncorrected at one point.
[<ReferenceEquality>]
type internal WeakPart =
    {
        Count: int
        /// For each entry of z, the share of it that lies in the weak modes. The shares add up to `Count`.
        Shares: float[]
        /// Whether a weak mode grows by itself, which the reduced filter cannot hold.
        Grows: bool
    }

/// The Schmidt-Kalman filter of Lima, Rajamani, Soderstrom and Rawlings (2013, section IV). The gain is projected on
/// the strongly observable modes, L = T Tᵀ K. The weak ones follow the model, and their uncertainty is still carried.
module internal Reduction =
    /// The paper divides each state by its steady value. This takes the declared nominal size where there is one, and
    /// otherwise the larger of the start and the steady value, so that a vessel may start empty.
    let scales (setup: FilterSetup) : float[] =
        let model = setup.Model
        let steady = lazy (Simulator(model, Array.empty, setup.Tolerances).Steady setup.Values).States.Values

        let scaleOf (i: int) (entry: Tracked) =
            if i >= model.States.Length || model.Quantities[entry.Quantity].Label.Nominal > 0.0 then
                entry.Scale
            else
                // Without a steady state this is NaN, and fails the test as a zero does.
                let size = max (abs entry.Start) (abs steady.Value[i])
                if size > 100.0 * setup.Tolerances.Absolute then size else entry.Scale

        Array.mapi scaleOf setup.Tracked

    /// Updated parameters and offsets have no dynamics to bring them home, so they are always corrected.
    let private standingStill (setup: FilterSetup) =
        let isZero (rate: Expr) =
            match rate.Shape with
            | Shape.Number value -> value = 0.0
            | _ -> false

        let rates = setup.Model.Rates
        [| 0 .. setup.Tracked.Length - 1 |] |> Array.filter (fun i -> i >= rates.Length || isZero rates[i])

    let private isIdentity (a: Dense) =
        let mutable holds = true

        for i in 0 .. a.Rows - 1 do
            holds <- holds && a[i, i] = 1.0 && a.ColumnSquares i = 1.0

        holds

    let restriction (scales: float[]) (tolerance: float) (setup: FilterSetup) : GainRestriction =
        let staircase, kept, modes = Staircase(scales, tolerance), standingStill setup, Dense(0, 0)

        let scaleRows (gain: Dense) (inverse: bool) =
            for row in 0 .. gain.Rows - 1 do
                let factor = if inverse then 1.0 / scales[row] else scales[row]

                for column in 0 .. gain.Columns - 1 do
                    gain[row, column] <- factor * gain[row, column]

        GainRestriction(fun transition observation gain ->
            // Before the first interval there are no dynamics to judge the modes by.
            if not (isIdentity transition) then
                staircase.Build(transition, observation, kept)

                if staircase.Basis.Rows < gain.Rows then
                    scaleRows gain true
                    DenseOps.multiply staircase.Basis gain modes
                    DenseOps.transposeMultiply staircase.Basis modes gain
                    scaleRows gain false)

    /// The weak modes at the end of a log, where the estimate is z, over the log's median sampling interval.
    /// None where the log has no interval, or the model cannot be run from there.
    let weakPart
        (scales: float[])
        (tolerance: float)
        (setup: FilterSetup)
        (log: Moment[])
        (z: float[])
        : WeakPart option =
        let times =
            [|
                for moment in log do
                    if moment.IsSample then
                        moment.Time
            |]
        let values, moved, model = Array.copy setup.Values, Array.copy z, Linearisation setup
        let flow, transition, observation = Dense(0, 0), Dense(0, 0), Dense(0, 0)

        for moment in log do
            for change in moment.Changes do
                values[change.Input] <- change.Level

        let advance () =
            let interval = (times |> Array.pairwise |> Array.map (fun (before, after) -> after - before)).Median()
            model.Advance(values, moved, Array.last times, Array.last times + interval, flow, Dense(0, 0))

        if times.Length < 2 || (advance ()).IsSome then
            None
        else
            let staircase = Staircase(scales, tolerance)
            model.Observe(values, z, Array.last times, setup.Gauges |> Array.map _.Output, observation)
            |> ignore
            DenseOps.transpose flow transition
            staircase.Build(transition, observation, standingStill setup)
            DenseOps.transposeMultiply staircase.Basis staircase.Basis flow
            let weak = CreateMatrix.DenseIdentity<float> z.Length - flow.ToMatrix()
            let eigenvalues = (weak * staircase.Transition.ToMatrix() * weak).Evd().EigenValues

            Some
                {
                    Count = z.Length - staircase.Basis.Rows
                    Shares = weak.Diagonal().ToArray()
                    Grows = eigenvalues |> Seq.exists (fun value -> value.Magnitude > 1.0 + 1e-6)
                }
