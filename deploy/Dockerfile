# Two images, built from the repository's root:
#   docker build --file deploy/Dockerfile --target job --tag sccflow-job:0.1.0 .
#   docker build --file deploy/Dockerfile --target cli --tag sccflow:0.1.0 .

FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /src
COPY . .
RUN mvn --batch-mode --no-transfer-progress -Dquick -Dmaven.test.skip -Dmaven.javadoc.skip \
      --activate-profiles packages --projects cli --also-make package \
 && mkdir /dist \
 && tar --extract --file cli/target/sccflow-*.tar.gz --strip-components 1 --directory /dist

# The sccflow command: run, load, tail, dashboard and the rest.
FROM eclipse-temurin:17-jre AS cli
COPY --from=build /dist /opt/sccflow
RUN useradd --system --uid 9999 sccflow && install --directory --owner sccflow /data
USER 9999
WORKDIR /data
ENV PATH=/opt/sccflow/bin:$PATH
ENTRYPOINT ["sccflow"]

# Flink with the job jar, for its JobManager and TaskManagers alike.
FROM flink:2.2.1-java17 AS job
COPY --from=build /dist/flink/sccflow-job.jar /opt/flink/usrlib/sccflow-job.jar
USER root
# A new volume takes its owner from this directory.
RUN install --directory --owner flink --group flink /state
USER flink
