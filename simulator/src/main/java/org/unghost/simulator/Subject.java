package org.unghost.simulator;

import java.util.Arrays;
import java.util.List;

/** What stays the same at one slice position: the head as each coil sees it, and the shapes of the phase errors. */
final class Subject {
    final Scenario scenario;
    final int index;
    final Phases phases;

    /** For each coil, interleaved complex {@code [row][column]}, folded into the field of view. */
    final float[][] coilImages;

    private final Grid grid;
    private final double height;
    private final Anatomy anatomy;
    private final List<Coil> coils;
    private final double gain;

    Subject(Scenario scenario, int index) {
        this.scenario = scenario;
        this.index = index;
        grid = new Grid(scenario.columns(), scenario.rows(), scenario.parameters.fieldOfView);
        height = (index + 0.5) / scenario.slices() - 0.5;
        anatomy = new Anatomy(Dice.ANATOMY.roll(scenario, index), height, grid.pixel());
        coils = Coil.array(Dice.COILS.roll(scenario), scenario.coils());
        gain = gain(coils);
        phases = new Phases(scenario, index, grid);
        coilImages = render();
    }

    /** For each coil, interleaved complex {@code [row][column]}, without what folds in from outside. */
    float[][] sensitivities() {
        float[][] maps = new float[coils.size()][2 * grid.pixels()];
        double[] uniform = new double[2 * grid.columns()];
        Arrays.setAll(uniform, i -> i % 2 == 0 ? gain : 0);
        for (int row = 0; row < grid.rows(); row++) {
            receive(row, uniform, maps);
        }
        return maps;
    }

    boolean isActivated(int pixel) {
        return anatomy.isActivated(grid.x(pixel % grid.columns()), grid.y(pixel / grid.columns()));
    }

    private float[][] render() {
        float[][] images = new float[coils.size()][2 * grid.pixels()];
        double[] magnetisation = new double[2 * grid.columns()];
        int reach = (int) Math.ceil(grid.rows() / (2 * grid.fieldOfView()));
        for (int row = grid.rows() / 2 - reach; row <= grid.rows() / 2 + reach; row++) {
            double y = grid.y(row);
            for (int column = 0; column < grid.columns(); column++) {
                double magnitude = gain * anatomy.magnitude(grid.x(column), y);
                double phase = anatomy.phase(grid.x(column), y);
                magnetisation[2 * column] = magnitude * Math.cos(phase);
                magnetisation[2 * column + 1] = magnitude * Math.sin(phase);
            }
            receive(row, magnetisation, images);
        }
        return images;
    }

    /** Adds a row's signal to each coil's image. A row outside the field of view folds in. */
    private void receive(int row, double[] magnetisation, float[][] images) {
        double[] x = new double[grid.columns()];
        Arrays.setAll(x, grid::x);
        var points = new Coil.Row(x, grid.y(row), height);
        int offset = 2 * grid.columns() * Math.floorMod(row, grid.rows());
        for (int coil = 0; coil < images.length; coil++) {
            coils.get(coil).addRow(points, magnetisation, images[coil], offset);
        }
    }

    /** Brings the array's RMS sensitivity along a line across the brain to one, whatever the number of coils. */
    private static double gain(List<Coil> coils) {
        var points = new Coil.Row(new double[] {-0.55, 0, 0.55}, 0, 0);
        double energy = 0;
        for (Coil coil : coils) {
            float[] field = new float[6];
            coil.addRow(points, new double[] {1, 0, 1, 0, 1, 0}, field, 0);
            for (float part : field) {
                energy += part * part;
            }
        }
        return Math.sqrt(points.x().length / energy);
    }
}
