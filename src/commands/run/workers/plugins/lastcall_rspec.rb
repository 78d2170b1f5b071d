# frozen_string_literal: true

# Makes RSpec a worker of `lastcall run`. ../protocol.ts describes the messages.
#
# RSpec loads and filters as usual, and runs its suite hooks once. Where it would run each of its groups in turn, this
# plug-in lists the jobs, and runs those that it is sent. A job is a file, or one example with `--by test`.
require "json"
require "socket"

# The plug-in's parts. None is meant for a project's own use.
module Lastcall
  # Removes all that loaded this plug-in, so that an example which starts RSpec itself gets a plain one.
  def self.take_settings
    settings = JSON.parse(ENV.delete("LASTCALL_PLUGIN")).merge("socket" => ENV.delete("LASTCALL_SOCKET"))
    rest = ENV.fetch("SPEC_OPTS", "").sub(settings["added"]["SPEC_OPTS"], "").strip
    ENV["SPEC_OPTS"] = rest.empty? ? nil : rest
    settings
  end

  SETTINGS = take_settings

  # Stands in for the list of groups that RSpec's runner runs with `map`. Should a later RSpec run them in another way,
  # this worker never gets ready, and the build has no verdict.
  class Groups < Array
    def map(&run_group)
      # An error in before(:suite) has ended the run.
      return [false] if RSpec.world.wants_to_quit

      worker = Worker.new(to_a, run_group)
      all_passed = UNIXSocket.open(SETTINGS["socket"]) { |socket| worker.serve(socket) }
      # A failed job may yet pass in a retry. The exit code is then left to say only whether anything else failed.
      [all_passed || SETTINGS["hasRetries"]]
    end
  end

  # Runs the jobs that it is sent.
  class Worker
    def initialize(groups, run_group)
      @run_group = run_group
      # For each job's name, its examples by their outermost group.
      @jobs = {}
      groups.each do |group|
        group.descendant_filtered_examples.each do |example|
          ((@jobs[job_of(group, example)] ||= {})[group] ||= []) << example
        end
      end
    end

    # Returns whether every job passed.
    def serve(socket)
      limit = RSpec.configuration.fail_fast
      send_message(socket, type: "ready", jobs: @jobs.keys, maxFailures: limit == true ? 1 : limit || nil)
      all_passed = true
      socket.each_line do |line|
        JSON.parse(line.force_encoding("UTF-8"))["jobs"].each do |job|
          result = run_job(job["name"])
          all_passed &&= result[:passed]
          send_message(socket, type: "result", name: job["name"], isLast: quitting?, **result)
          return all_passed if quitting?
        end
      end
      all_passed
    end

    private

    def quitting?
      RSpec.world.wants_to_quit ? true : false
    end

    def send_message(socket, message)
      socket.write("#{JSON.generate(message)}\n")
    end

    def job_of(group, example)
      file = RSpec::Core::Metadata.relative_path(Loading.files.fetch(group, group.file_path))
      utf8(SETTINGS["by"] == "test" ? example.id : file).delete_prefix("./")
    end

    def run_job(name)
      return { passed: false, message: "RSpec did not load this name." } unless @jobs.key?(name)

      failures = outside_failures { @jobs[name].each { |group, examples| run_examples(group, examples) } }
      examples = @jobs[name].values.flatten
      statuses = examples.map { |example| example.execution_result.status }
      # An example has no status if RSpec stopped before it, as it does under --fail-fast.
      passed = failures.empty? && (statuses - %i[passed pending]).empty?
      failures += examples.filter_map { |example| failure_of(example.id, example.execution_result.exception) }
      { passed: passed, failures: failures, hasPassedTest: statuses.include?(:passed) }
    end

    def run_examples(group, examples)
      by_group = examples.group_by(&:example_group)
      group.descendants.each do |each|
        RSpec.world.filtered_examples[each] = by_group.fetch(each, [])
        # RSpec caches this list, and runs a group's context hooks only if it has an example.
        each.instance_variable_set(:@descendant_filtered_examples, nil)
      end
      @run_group.call(group)
    end

    # Returns the errors that the block raised outside any example, as in after(:context). RSpec only notes those.
    def outside_failures
      had_failure = RSpec.world.non_example_failure
      OutsideErrors.seen.clear
      yield
      RSpec.world.non_example_failure = had_failure if SETTINGS["hasRetries"]
      OutsideErrors.seen.map { |error, context| failure_of(context, error) }
    end

    def failure_of(test, error)
      error && { test: utf8(test).delete_prefix("./"), error: utf8(error.message) }
    end

    def utf8(text)
      text.to_s.dup.force_encoding("UTF-8").scrub
    end
  end

  # Records which file was being loaded as each group was defined. RSpec names a group after the helper that defined it.
  module Loading
    def self.files
      @files ||= {}
    end

    private

    def load_file_handling_errors(_method, file)
      count = RSpec.world.example_groups.size
      super.tap { RSpec.world.example_groups.drop(count).each { |group| Loading.files[group] = file } }
    end
  end

  # Records the errors that RSpec's reporter is told of outside any example.
  module OutsideErrors
    def self.seen
      @seen ||= []
    end

    def notify_non_example_exception(error, context)
      # An example may run a reporter of its own, as the tests of RSpec's extensions do.
      OutsideErrors.seen << [error, context] if equal?(Runner.reporter)
      super
    end
  end

  # Hands RSpec's runner the stand-in for its groups.
  module Runner
    class << self
      attr_accessor :reporter
    end

    def run_specs(groups)
      return super if Runner.reporter

      Runner.reporter = RSpec.configuration.reporter
      super(Groups.new(groups))
    end
  end
end

RSpec.configuration.backtrace_exclusion_patterns << /lastcall_rspec\.rb/
RSpec::Core::Configuration.prepend(Lastcall::Loading)
RSpec::Core::Reporter.prepend(Lastcall::OutsideErrors)
RSpec::Core::Runner.prepend(Lastcall::Runner)
