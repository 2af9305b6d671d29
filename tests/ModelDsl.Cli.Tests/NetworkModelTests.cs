using System.Numerics;
using System.Text.Json;

namespace ModelDsl.Cli.Tests;

/// <summary><c>reduce</c> and <c>follow</c> on a network file.</summary>
public sealed class NetworkModelTests : IDisposable
{
    /// <summary>z' = (1 + iω − |z|²) z, coupled by differences in z.</summary>
    private const string Rotor = """
        using ModelDsl;

        [Model]
        public partial class Rotor
        {
            [Parameter] public double omega = 1;
            [State] public double x = 1, y = 0;

            [Derivative(nameof(x))] double Dx => (1 - x * x - y * y) * x - omega * y;
            [Derivative(nameof(y))] double Dy => (1 - x * x - y * y) * y + omega * x;

            [Coupling(nameof(x), Name = "Both")] double AlongX(Rotor other) => other.x - x;
            [Coupling(nameof(y), Name = "Both")] double AlongY(Rotor other) => other.y - y;
        }
        """;

    /// <summary>Li and Rinzel's calcium cell, with a conserved total, a step of IP3 and a stopwatch.</summary>
    private const string Calcium = """
        ip=if(t<30)then(0.2)else(0.5)
        j=(6*(ip/(ip+0.13)*c/(c+0.08234)*h)^3+0.11)*0.185*(e-c)-0.9*c^2/(c^2+0.01)
        c'=j
        e'=-j/0.185
        h'=0.2*(1.049*(ip+0.13)/(ip+0.9434)*(1-h)-c*h)
        last'=0
        global 1 c-0.3 {last=t}
        init c=0.1,e=10.27027027,h=0.7
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    /// <summary>At synchrony, each eigenvalue λ of the graph's Laplacian shifts the cell's exponents 0 and −2 by −g λ.</summary>
    [Theory]
    [InlineData("all-to-all", 3.0, 3.0)]
    [InlineData("chain", 1.0, 3.0)]
    public void Three_cells_have_all_their_multipliers(string topology, double second, double third)
    {
        const double g = 0.1;
        string file = Rotors($"\"cells\": 3, \"phases\": [0, 0.1, 0.25], \"topology\": \"{topology}\"");
        JsonElement answer = Modeldsl.Answer("reduce", file, "--report", scratch["page.html"]);

        double[] exponents = [.. new[] { 0, second, third }.SelectMany(value => new[] { -g * value, -2 - g * value }).OrderDescending()];
        Assert.Equal(2 * Math.PI, answer.Number("period"), 1e-10);
        Assert.Equal(6, answer.Items("multipliers").Length);
        foreach ((int k, double exponent) in exponents.Index())
        {
            var multiplier = new Complex(answer.Number("multipliers", k, 0), answer.Number("multipliers", k, 1));
            Assert.Equal(0, (multiplier / Math.Exp(2 * Math.PI * exponent) - 1).Magnitude, 1e-8);
        }

        Assert.Contains("x[2]", File.ReadAllText(scratch["page.html"]));
    }

    /// <summary>Two cells of equal radius lock at sin φ = Δω / 2g, at their mean frequency, so locking ends at g = Δω / 2.</summary>
    [Fact]
    public void An_unequal_pair_is_followed_to_the_fold_where_it_unlocks()
    {
        string file = Rotors("\"cells\": [{ \"omega\": 0.98 }, { \"omega\": 1.04 }]");
        JsonElement answer = Modeldsl.Answer("follow", file, "--vary", "strength=0.1:0.01");

        JsonElement fold = answer.Items("bifurcations").First(at => at.Text("kind") == "fold");
        Assert.Equal(0.03, fold.Number("value"), 1e-9);
        Assert.Equal(2 * Math.PI / 1.01, fold.Number("period"), 1e-8);
    }

    [Fact]
    public void Set_changes_the_strength_one_cell_or_all()
    {
        string file = Rotors("\"cells\": 2, \"phases\": [0, 0.1]");
        JsonElement answer = Modeldsl.Answer("reduce", file, "--set", "omega=2", "--set", "omega[1]=2.5", "--set", "strength=0.4");
        Assert.Equal(2 * Math.PI / 2.25, answer.Number("period"), 1e-10);
    }

    /// <summary>The period is from SciPy's DOP853.</summary>
    [Fact]
    public void The_cells_may_have_protocols_stopwatches_and_conserved_sums()
    {
        File.WriteAllText(scratch["cell.ode"], Calcium);
        File.WriteAllText(scratch["pair.json"], """
            { "model": "cell.ode", "diffusive": "h", "strength": 0.05, "cells": [{ "c": 0.1 }, { "c": 0.2, "e": 10 }] }
            """);
        JsonElement answer = Modeldsl.Answer("reduce", scratch["pair.json"]);
        Assert.Equal(11.4489455404, answer.Number("period"), 1e-8);
        Assert.Equal(2, answer.Number("conserved"));
    }

    [Theory]
    [InlineData("has its own coupling", 2, "reduce", "--diffusive", "x")]
    [InlineData("no parameter or state named 'omega[2]'", 2, "reduce", "--set", "omega[2]=1")]
    [InlineData("'fast' is not a finite number", 2, "reduce", "--set", "omega[0]=fast")]
    [InlineData("may have 200 states, and this one has 202", 101, "reduce")]
    [InlineData("takes one cell's model", 2, "simulate")]
    public void What_cannot_be_done_is_refused(string cause, int cells, string command, params string[] options) =>
        Assert.Contains(cause, Modeldsl.Refusal([command, Rotors($"\"cells\": {cells}"), .. options]));

    private string Rotors(string keys)
    {
        File.WriteAllText(scratch["Rotor.cs"], Rotor);
        File.WriteAllText(scratch["net.json"], $$"""{ "model": "Rotor.cs", "coupling": "Both", "strength": 0.1, {{keys}} }""");
        return scratch["net.json"];
    }
}
