namespace Estimable.Engine.Filtering

open MathNet.Numerics.Distributions

/// What a sensor's innovations say about the filter's tuning.
[<RequireQualifiedAccess>]
type internal Diagnosis =
    | TooFewReadings = 0
    | Consistent = 1
    | Biased = 2
    | Overconfident = 3
    | Underconfident = 4
    | Correlated = 5

/// Running sums of one sensor's scores: its innovations, each divided by its expected spread. In a well-tuned filter
/// they are independent and standard normal. Old scores fade, so that a fault still shows after months.
[<Struct>]
type internal InnovationRecord =
    {
        Used: int64
        Rejected: int64
        /// How many of the last readings in a row lay outside the gate.
        Streak: int
        Weight: float
        SquaredWeight: float
        Sum: float
        Squares: float
        /// Of each score and the one before it.
        Products: float
        Last: float
    }

    member this.Mean: float = this.Sum / this.Weight
    member this.MeanSquare: float = this.Squares / this.Weight

    member this.Autocorrelation: float =
        (this.Products / this.Weight - this.Mean * this.Mean) / (this.MeanSquare - this.Mean * this.Mean)

module internal Innovations =
    /// A score's weight halves over about 140 readings.
    [<Literal>]
    let private Fading = 0.995

    /// After so many readings in a row outside the gate, the plant has moved rather than the sensor failed.
    [<Literal>]
    let Patience = 3

    /// The chance, on each side of each test, that a well-tuned filter fails it.
    [<Literal>]
    let private FalseAlarm = 0.0005

    [<Literal>]
    let private FewestReadings = 10.0

    let none: InnovationRecord = Unchecked.defaultof<InnovationRecord>

    /// A score beyond the gate counts as if it lay on it, so that one wild value does not drown the rest.
    let add (gate: float) (score: float) (isUsed: bool) (record: InnovationRecord) : InnovationRecord =
        let limit = min gate 1e100
        let bounded = if System.Double.IsNaN score then 0.0 else max -limit (min limit score)

        {
            Used = record.Used + (if isUsed then 1L else 0L)
            Rejected = record.Rejected + (if isUsed then 0L else 1L)
            Streak = if abs score > gate then min Patience (record.Streak + 1) else 0
            Weight = Fading * record.Weight + 1.0
            SquaredWeight = Fading * Fading * record.SquaredWeight + 1.0
            Sum = Fading * record.Sum + bounded
            Squares = Fading * record.Squares + bounded * bounded
            Products = Fading * record.Products + bounded * record.Last
            Last = bounded
        }

    let diagnose (record: InnovationRecord) : Diagnosis =
        let count = record.Weight * record.Weight / record.SquaredWeight
        let limit = Normal.InvCDF(0.0, 1.0, 1.0 - FalseAlarm) / sqrt count
        let chanceOfSmaller () = ChiSquared.CDF(count, count * min record.MeanSquare 1e6)

        if not (count >= FewestReadings) then Diagnosis.TooFewReadings
        elif abs record.Mean > limit * sqrt (max 1.0 record.MeanSquare) then Diagnosis.Biased
        elif chanceOfSmaller () > 1.0 - FalseAlarm then Diagnosis.Overconfident
        elif chanceOfSmaller () < FalseAlarm then Diagnosis.Underconfident
        elif abs record.Autocorrelation > limit then Diagnosis.Correlated
        else Diagnosis.Consistent
