namespace Estimable.Engine.Tuning

open Estimable.Engine.Simulation
open Estimable.Engine.Filtering

/// A simulated record, with the truth behind it.
[<ReferenceEquality>]
type internal SimulatedRecord =
    {
        Times: float[]
        /// At each sample, every quantity of the model.
        Values: float[][]
        /// At each sample, a reading of every gauge.
        Readings: float[][]
    }

/// Simulates the stochastic model (3) of Lima et al. (2013) with a filter's own Q and R as the truth.
module internal NoisyPlant =
    /// Draws from the Gaussian with this covariance.
    let private sampler (covariance: float[,]) =
        let root = Dense(0, 0)
        DenseOps.root (DenseOps.ofArray2D covariance) root

        fun (draws: Draws) ->
            let noise = Dense(1, root.Columns)

            for row in 0 .. root.Rows - 1 do
                DenseOps.addRow (draws.Normal()) root row noise 0

            noise.Pack()

    /// Follows the log's times and inputs from the setup's start. Per-time noise is not simulated.
    let run (setup: FilterSetup) (log: Moment[]) (seed: int) : SimulatedRecord =
        let model = setup.Model
        let simulator = Simulator(model, Array.empty, setup.Tolerances)
        let processNoise, sensorNoise = sampler setup.PerSample, sampler setup.Correlation
        let isTracked = setup.Sources |> Array.map (fun q -> setup.Tracked |> Array.exists (fun t -> t.Quantity = q))
        let values = Array.copy setup.Values
        let states, outputs = Array.zeroCreate model.States.Length, Array.zeroCreate model.Outputs.Length
        let samples = ResizeArray()
        let mutable time = setup.StartTime
        let mutable noise = processNoise (Draws(seed, 0))

        let disturb (tracked: bool) (noise: float[]) (target: float[]) =
            setup.Sources
            |> Array.iteri (fun i q ->
                if isTracked[i] = tracked then
                    target[q] <- target[q] + noise[i])

        for entry in setup.Tracked do
            values[entry.Quantity] <- entry.Start

        for moment in log do
            if moment.Time > time then
                let disturbed = Array.copy values
                disturb false noise disturbed
                simulator.Advance(disturbed, time, moment.Time, states, Array.empty)
                |> Option.iter (FilterFailedException >> raise)
                model.States |> Array.iteri (fun i q -> values[q] <- states[i])

                if moment.IsSample then
                    disturb true noise values

            time <- moment.Time

            for change in moment.Changes do
                values[change.Input] <- change.Level

            if moment.IsSample then
                let draws = Draws(seed, samples.Count + 1)
                simulator.Observe(values, time, outputs, Array.empty)

                let read (gauge: Gauge) (error: float) =
                    outputs[gauge.Output]
                    + error * gauge.Sd * (if gauge.Relative then abs outputs[gauge.Output] else 1.0)

                let readings = Array.map2 read setup.Gauges (sensorNoise draws)

                if not (Array.forall System.Double.IsFinite readings) then
                    raise (FilterFailedException(FilterFailure.notFinite time "a reading"))

                samples.Add((time, model.Resolve values, readings))
                noise <- processNoise draws

        let times, truth, readings = samples.ToArray() |> Array.unzip3
        { Times = times; Values = truth; Readings = readings }
