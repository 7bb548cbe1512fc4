namespace Estimable.Engine.Fitting

open MathNet.Numerics.Distributions

[<RequireQualifiedAccess>]
type internal Family =
    | Normal = 0
    | Laplace = 1
    | Uniform = 2
    | LogNormal = 3
    | LogLaplace = 4

/// A distribution of a parameter, or of its logarithm: a prior, or where to draw starts.
type internal Belief =
    {
        Family: Family
        Of: Transform
        /// The centre, or a uniform distribution's lower end.
        First: float
        /// The width, or its upper end.
        Second: float
    }

/// Minus the logarithm of a prior density, with its derivatives by the parameter.
[<Struct>]
type internal Penalty = { Cost: float; Slope: float; Curvature: float; Information: float }

module internal Beliefs =
    let private isOfLog (belief: Belief) = belief.Family = Family.LogNormal || belief.Family = Family.LogLaplace

    let private densityOf (belief: Belief) =
        if belief.Family = Family.Laplace || belief.Family = Family.LogLaplace then
            Density.Laplace
        else
            Density.Normal

    /// The scale on which the distribution is symmetric.
    let transformOf (belief: Belief) : Transform = if isOfLog belief then Transform.Log else belief.Of

    /// The value below which this share of the distribution lies.
    let quantile (belief: Belief) (share: float) : float =
        let transformed =
            if belief.Family = Family.Uniform then
                belief.First + share * (belief.Second - belief.First)
            elif densityOf belief = Density.Normal then
                Normal.InvCDF(belief.First, belief.Second, share)
            else
                belief.First - belief.Second * float (sign (share - 0.5)) * log (1.0 - abs (2.0 * share - 1.0))

        Transforms.undo (transformOf belief) transformed

    /// A uniform prior's ends are left to the bounds.
    let penalty (belief: Belief) (value: float) : Penalty =
        if belief.Family = Family.Uniform then
            { Cost = log (belief.Second - belief.First); Slope = 0.0; Curvature = 0.0; Information = 0.0 }
        else
            let density, transform = densityOf belief, transformOf belief
            let z = (Transforms.apply transform value - belief.First) / belief.Second
            let dz = Transforms.slope transform value / belief.Second
            let jacobian, jacobianSlope = if isOfLog belief then log value, 1.0 / value else 0.0, 0.0

            {
                Cost = Densities.loss density z + log belief.Second + Densities.logArea density + jacobian
                Slope = Densities.weight density z * z * dz + jacobianSlope
                Curvature = Densities.weight density z * dz * dz
                Information = dz * dz
            }
