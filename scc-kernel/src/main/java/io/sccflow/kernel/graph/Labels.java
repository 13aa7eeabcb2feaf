package io.sccflow.kernel.graph;

/**
 * A partition of the vertices.
 *
 * @param lowest for each vertex, the lowest vertex of its part
 * @param count the number of parts
 */
public record Labels(int[] lowest, int count) {}
