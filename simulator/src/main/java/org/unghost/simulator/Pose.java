package org.unghost.simulator;

/**
 * Where the object lies within the coils, which stay still.
 *
 * @param degrees of a turn about the centre, from rising columns towards rising rows
 * @param pixels of a shift towards higher rows
 */
record Pose(double degrees, double pixels) {
    static final Pose REST = new Pose(0, 0);

    static Pose of(Scenario scenario, int frame) {
        Pose jerk = scenario.parameters.jerks.getOrDefault(frame, REST);
        return new Pose(scenario.parameters.headTurn * frame + jerk.degrees, jerk.pixels);
    }

    /** The point of the resting object that has moved to this one. */
    Place atRest(Place place, Grid grid) {
        if (equals(REST)) {
            return place;
        }
        double cos = Math.cos(Math.toRadians(degrees));
        double sin = Math.sin(Math.toRadians(degrees));
        double y = place.y() - pixels * grid.rowHeight();
        return new Place(cos * place.x() + sin * y, cos * y - sin * place.x());
    }
}
