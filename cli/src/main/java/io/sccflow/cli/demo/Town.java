package io.sccflow.cli.demo;

import io.sccflow.avro.EdgeUpdate;
import io.sccflow.avro.Op;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Eight days of who writes to whom in a town with three clubs. It knows nothing of the results. */
final class Town {
  /** An edge outlives the day of its message by one more. */
  static final Duration MEMORY = Duration.ofDays(2);

  static final int DAYS = 8;

  /** The member who links the clubs. */
  static final String GO_BETWEEN = "garden/1";

  private static final int FRIENDS = 2;

  private final long seed;
  private final List<Day> days = new ArrayList<>();
  private final Map<String, Integer> clubs = new LinkedHashMap<>();
  private final List<List<String>> links = new ArrayList<>();
  private final List<String> gone = new ArrayList<>();
  private Instant midnight;

  /** What happens on a day, in words and as updates. */
  record Day(Instant end, String happening, List<EdgeUpdate> updates) {}

  private Town(Instant start, long seed) {
    this.midnight = start;
    this.seed = seed;
  }

  /** Returns the days that follow a midnight. */
  static List<Day> history(Instant start, long seed) {
    Town town = new Town(start, seed);
    town.clubs.put("chess", 400);
    town.clubs.put("garden", 250);
    town.clubs.put("choir", 60);
    town.live("Three clubs start, and their members write to one another.");
    town.clubs.put("chess", 440);
    town.live("Forty newcomers join the chess club.");
    town.links.add(List.of(GO_BETWEEN, "chess/1"));
    town.live("A gardener writes to a chess player, who does not answer.");
    town.links.add(List.of("chess/1", GO_BETWEEN));
    town.live("The chess player writes back.");
    town.links.add(List.of(GO_BETWEEN, "choir/1"));
    town.live("The same gardener writes to the choir.");
    town.live("Everyone writes to the same people as yesterday.");
    town.clubs.remove("choir");
    town.gone.add(GO_BETWEEN);
    town.live("That gardener moves away, and the choir stops writing.");
    town.live("The choir's last messages grow too old to count.");
    return List.copyOf(town.days);
  }

  private void live(String happening) {
    List<EdgeUpdate> updates = new ArrayList<>();
    gone.forEach(member -> updates.add(update(Op.REMOVE_VERTEX, member, null, updates.size())));
    clubs.forEach(
        (club, size) -> {
          for (int member = 1; member <= size; member++) {
            // The next two in a ring keep the club in one piece when a member leaves.
            write(updates, club + "/" + member, club + "/" + (member % size + 1));
            write(updates, club + "/" + member, club + "/" + ((member + 1) % size + 1));
            SplittableRandom random = new SplittableRandom(seed + 1000L * club.hashCode() + member);
            for (int friend = 0; friend < FRIENDS && member > 1; friend++) {
              write(updates, club + "/" + member, club + "/" + random.nextInt(1, member));
            }
          }
        });
    links.forEach(link -> write(updates, link.get(0), link.get(1)));
    midnight = midnight.plus(Duration.ofDays(1));
    days.add(new Day(midnight, happening, updates));
  }

  private void write(List<EdgeUpdate> updates, String from, String to) {
    if (!gone.contains(from) && !gone.contains(to)) {
      updates.add(update(Op.ADD, from, to, updates.size()));
    }
  }

  private EdgeUpdate update(Op op, String source, @Nullable String target, int index) {
    return new EdgeUpdate("default", op, source, target, midnight.plusSeconds(10L * index));
  }
}
