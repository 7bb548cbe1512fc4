namespace Estimable.Tests.Design;

/// <summary>A first-order lag as files, with data to fit and an experiment to design.</summary>
internal static class LagFiles
{
    public const string Model = """
        model Lag
          parameter Real gain = 1;
          parameter Real tau(unit="h") = 2;
          input Real u(unit="kW", start=0.5);
          input Real draught(start=0);
          output Real x(start=0);
        equation
          der(x) = (gain*u - (1 + draught)*x)/tau;
        end Lag;
        """;

    public const string Study = """
        model: lag.mo
        parameters: {gain: {min: 0.1, max: 5}, tau: {min: 0.1, max: 9}}
        outputs: {x: {sd: 0.1, column: TI-1}}
        experiments:
        - data: run.csv
        - times: [1, 2.5, 4]
          set: {x: 0.2}
          inputs: {draught: {1.5: 0.3}}
        design:
          size: 2
          interval: 2
          starts: 5
          searchDraws: 16
          draws: 1000
          adjust:
            u: {min: -1, max: 2, maxStep: 2.5}
            x: {min: 0, max: 0.5}
          uncertain:
            tau: {sd: 10%}

        """;

    public const string Data = "time,TI-1\n1,0.21\n2,0.3\n3,0.4\n5,0.45\n";

    /// <summary>Writes the three files, and gives the study's path.</summary>
    public static string Write(ScratchFolder folder, string study = Study)
    {
        folder.Write("lag.mo", Model);
        folder.Write("run.csv", Data);
        return folder.Write("study.yaml", study);
    }
}
