namespace Estimable.Engine.Tuning

open MathNet.Numerics

/// One gauge's innovations over a run of the filter. Normalised means divided by the sd that the filter expected.
[<ReferenceEquality>]
type internal InnovationSummary =
    {
        Count: int
        Mean: float
        Rms: float
        /// 1 for a well-tuned filter.
        NormalisedRms: float
        /// Of the normalised innovations, from lag 1, counted in the gauge's own readings.
        Autocorrelation: float[]
        /// The chance that white noise shows as much autocorrelation.
        PValue: float
        /// The mean square of what multiplies the gauge's noise.
        MeanSquareSize: float
        /// Evenly thinned times and normalised innovations, for a chart.
        Times: float[]
        Normalised: float[]
    }

/// Sums up about `expected` innovations of one gauge in constant memory.
[<Sealed>]
type internal Whiteness(lags: int, expected: int) =
    [<Literal>]
    let MostPoints = 400

    let stride = 1 + expected / MostPoints
    let recent, products = Array.zeroCreate<float> lags, Array.zeroCreate<float> lags
    let times, points = ResizeArray<float>(), ResizeArray<float>()
    let mutable count = 0
    let mutable sum = 0.0
    let mutable squares = 0.0
    let mutable sizeSquares = 0.0

    member _.Add(time: float, innovation: float, spread: float, size: float) : unit =
        let normalised = innovation / spread
        recent[count % lags] <- normalised

        for lag in 0 .. min count (lags - 1) do
            products[lag] <- products[lag] + normalised * recent[(count - lag) % lags]

        if count % stride = 0 then
            times.Add time
            points.Add normalised

        count <- count + 1
        sum <- sum + innovation
        squares <- squares + innovation * innovation
        sizeSquares <- sizeSquares + size * size

    /// The test is that of Ljung and Box (1978). The mean stays in, because an offset is not white either.
    member _.Summary() : InnovationSummary =
        let n = float count
        let correlations = [| for lag in 1 .. min lags count - 1 -> products[lag] / products[0] |]
        let statistic =
            n * (n + 2.0) * (correlations |> Array.mapi (fun i r -> r * r / (n - float (i + 1))) |> Array.sum)
        let isTestable = correlations.Length > 0 && statistic < infinity

        {
            Count = count
            Mean = sum / n
            Rms = sqrt (squares / n)
            NormalisedRms = sqrt (products[0] / n)
            Autocorrelation = correlations
            PValue =
                if isTestable then
                    SpecialFunctions.GammaUpperRegularized(0.5 * float correlations.Length, 0.5 * statistic)
                else
                    nan
            MeanSquareSize = sizeSquares / n
            Times = times.ToArray()
            Normalised = points.ToArray()
        }
